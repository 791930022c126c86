using System.Collections.Immutable;
using Handover.Core;
using Handover.Core.Orbits;
using Handover.Server.Replies;
using Handover.Server.Requests;

namespace Handover.Server.Runs;

/// <summary>
/// A run's constellation as its steps' files have left it, with those files that still give some satellite its orbit.
/// Reading them again, in order, gives the same orbits.
/// </summary>
internal sealed class FreshOrbits(Constellation constellation)
{
    public Constellation Constellation => constellation;

    /// <summary>Each has a time and files alone.</summary>
    public IEnumerable<V1.Step> StepsInUse => Deliveries.Select(delivery => delivery.Step);

    public long FileBytes => StepsInUse.SelectMany(step => step.ElementFiles).Sum(file => (long)file.Content.Length);

    private ImmutableList<Delivery> Deliveries { get; init; } = [];

    /// <summary>
    /// The same satellites in a stored run's order; null if they are not those. A satellite has the place at which it joined,
    /// and the file that brought it may be gone.
    /// </summary>
    public FreshOrbits? InOrder(IReadOnlyList<string> ids)
    {
        if (ids.SequenceEqual(constellation.Satellites.Select(satellite => satellite.Id)))
        {
            return this;
        }

        List<int> indexes = [.. ids.Select(constellation.IndexOf).OfType<int>().Distinct()];
        return indexes.Count == ids.Count && indexes.Count == constellation.Count
            ? new(new(indexes.ConvertAll(index => constellation.Satellites[index]))) { Deliveries = Deliveries }
            : null;
    }

    /// <summary>What a step's <c>element_files</c> bring, and the orbits once that step has been taken.</summary>
    public (FreshOrbits Orbits, IReadOnlyList<Satellite> Fresh, IReadOnlyList<Notice> Notices) After(
        IList<V1.ElementFile> files, double time, Limits limits)
    {
        if (files.Count == 0)
        {
            return (this, [], []);
        }

        var catalog = ConstellationReader.ReadFiles(files, time);
        var fresh = catalog.Satellites.ToDictionary(satellite => satellite.Id);
        List<Satellite> satellites =
        [
            .. constellation.Satellites.Select(known => fresh.GetValueOrDefault(known.Id, known)),
            .. catalog.Satellites.Where(satellite => constellation.IndexOf(satellite.Id) is null),
        ];
        if (satellites.Count > limits.MaxSatellites)
        {
            throw Refusal.PastLimit("element_files", $"brings the run to {satellites.Count} satellites",
                limits.MaxSatellites, "--max-satellites");
        }

        var earlier = Deliveries
            .Select(delivery => delivery with { Ids = [.. delivery.Ids.Where(id => !fresh.ContainsKey(id))] })
            .Where(delivery => delivery.Ids.Length > 0);
        var latest = new Delivery(new() { Time = Reply.Time(time), ElementFiles = { files } }, [.. fresh.Keys]);
        return (new(new(satellites)) { Deliveries = [.. earlier, latest] }, catalog.Satellites, catalog.Notices);
    }

    /// <param name="Ids">The satellites that have had no later one.</param>
    private sealed record Delivery(V1.Step Step, string[] Ids);
}
