namespace Handover.Core.Runs;

/// <summary>The feeder links of one step, by satellite. The columns are empty where there are no gateways.</summary>
/// <param name="Gateways">Each satellite's gateway, or <see cref="NoGateway"/>.</param>
/// <param name="RangesKm">To that gateway.</param>
internal sealed record FeederLinks(int[] Gateways, double[] RangesKm)
{
    public const int NoGateway = -1;

    public static FeederLinks None { get; } = new([], []);

    /// <param name="satellite">It may be none, or one that has joined since.</param>
    public int GatewayOf(int satellite) => (uint)satellite < Gateways.Length ? Gateways[satellite] : NoGateway;
}
