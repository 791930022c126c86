using System.Globalization;
using Handover.Cli.Output;
using Handover.V1;

namespace Handover.Cli.Exports;

/// <summary>A row of a link trace. It holds until the next, and the last marks the end.</summary>
internal readonly record struct LinkState(double ElapsedS, double DelayMs, double RateMbps)
{
    public const string Header = "elapsed_s,delay_ms,rate_mbps,loss_percent";

    /// <summary>What mahimahi counts in.</summary>
    public const int PacketBytes = 1500;

    public bool Passes => RateMbps > 0;

    public double PacketsPerS => RateMbps * 1e6 / (8 * PacketBytes);

    public static LinkState Down(double elapsedS) => new(AsWritten(elapsedS), 0, 0);

    public static LinkState Of(double elapsedS, Decision served) => AsWritten(served.ThroughputMbps) is > 0 and var rateMbps
        ? new(AsWritten(elapsedS), AsWritten(served.HasPathDelayMs ? served.PathDelayMs : served.Link.DelayMs), rateMbps)
        : Down(elapsedS);

    /// <summary>The rows of a file that <see cref="WriteTo"/> has filled.</summary>
    public static IEnumerable<LinkState> Read(string path) => File.ReadLines(path).Skip(1)
        .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
        .Select(cells => new LinkState(cells[0], cells[1], cells[2]));

    public void WriteTo(CsvWriter csv) => csv.Number(ElapsedS).Number(DelayMs).Number(RateMbps).Word(Passes ? "0" : "100").EndRow();

    private static double AsWritten(double value) => Math.Round(value, 4);
}
