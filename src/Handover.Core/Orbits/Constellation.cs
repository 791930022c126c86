using System.Collections.Frozen;
using MathNet.Numerics.Statistics;

namespace Handover.Core.Orbits;

/// <summary>One or more satellites with distinct ids. Everywhere else, a satellite is its index in this list.</summary>
public sealed class Constellation(IReadOnlyList<Satellite> satellites)
{
    private readonly FrozenDictionary<string, int> indexById = satellites.Index()
        .ToFrozenDictionary(s => s.Item.Id, s => s.Index);

    public IReadOnlyList<Satellite> Satellites => satellites;

    public int Count => satellites.Count;

    /// <summary>The newest of the satellites' epochs.</summary>
    public DateTime Epoch { get; } = satellites.Max(satellite => satellite.Orbit.Epoch);

    /// <summary>The median of the satellites' periods.</summary>
    public double PeriodS { get; } = satellites.Select(satellite => satellite.Orbit.PeriodS).Median();

    /// <summary>The first shell's ids are plain, like <c>p3s7</c>; the second's are like <c>w2p3s7</c>, and so on.</summary>
    public static Constellation Of(IEnumerable<WalkerShell> shells, IEnumerable<Satellite>? others = null) =>
        new([.. shells.SelectMany((shell, i) => shell.Satellites(i == 0 ? "" : $"w{i + 1}")), .. others ?? []]);

    public int? IndexOf(string id) => indexById.TryGetValue(id, out var index) ? index : null;
}
