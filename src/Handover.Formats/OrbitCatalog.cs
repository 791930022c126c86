using Handover.Core;
using Handover.Core.Orbits;
using Handover.Core.Orbits.Tabulated;
using Handover.Formats.Elements;
using Handover.Formats.Ephemerides;
using Handover.Formats.Text;

namespace Handover.Formats;

/// <summary>A file of orbits, which holds element sets or an ephemeris.</summary>
internal sealed record OrbitFile(ElementFile? Elements, EphemerisFile? Ephemeris)
{
    /// <exception cref="UnreadableInputException">Nothing in the file is usable. The message begins with the file's
    /// name.</exception>
    public static OrbitFile Read(string name, ReadOnlySpan<byte> content)
    {
        var shown = TextLine.Shorten(name, ReadingLog.MaxFileNameLength);
        DecodedText decoded;
        try
        {
            decoded = TextDecoder.Decode(Archive.Unpack(content));
            if (EphemerisFile.Read(shown, decoded.Text) is { } ephemeris)
            {
                return new(null, ephemeris);
            }
        }
        catch (UnreadableInputException e)
        {
            throw new UnreadableInputException($"{shown}: {e.Message}", e);
        }

        return new(ElementFile.Read(name, decoded), null);
    }
}

/// <summary>The satellites of some files: those of element sets, and then those of ephemerides.</summary>
/// <param name="RecordCount">An ephemeris counts as one record for each satellite.</param>
/// <param name="Start">The first instant that all ephemerides cover; null if there are none.</param>
internal sealed record OrbitCatalog(
    IReadOnlyList<Satellite> Satellites, int RecordCount, IReadOnlyList<Notice> Notices, double? Start)
{
    /// <param name="start">Of a satellite's element sets, the one nearest this time is kept. By default, it is that of
    /// the ephemerides.</param>
    public static OrbitCatalog Of(IReadOnlyList<OrbitFile> files, double? start)
    {
        List<EphemerisFile> ephemerides = [.. files.Select(file => file.Ephemeris).OfType<EphemerisFile>()];
        List<Notice> notices = [.. ephemerides.SelectMany(file => file.Notices)];
        var tabulated = Join(ephemerides, notices);
        var covered = FirstCovered(ephemerides, tabulated);
        var elements = ElementCatalog.Of(
            [.. files.Select(file => file.Elements).OfType<ElementFile>()],
            (start ?? covered) is { } time ? Timeline.ToUtc(time) : null);

        var ids = tabulated.Select(satellite => satellite.Id).ToHashSet();
        notices.AddRange(elements.Satellites.Where(satellite => ids.Contains(satellite.Id)).Select(satellite => new Notice(
            NoticeKind.DuplicateRecord, $"the element set of satellite {satellite.Id} was skipped for its ephemeris",
            satellite.Id)));
        return new(
            [.. elements.Satellites.Where(satellite => !ids.Contains(satellite.Id)), .. tabulated],
            elements.RecordCount + tabulated.Count,
            [.. elements.Notices, .. notices],
            covered);
    }

    /// <summary>How many states an orbit holds in memory.</summary>
    public static long SampleCountOf(IOrbit orbit) => (orbit as TabulatedOrbit)?.SampleCount ?? 0;

    // One orbit for each satellite, from its arcs in all files.
    private static List<Satellite> Join(List<EphemerisFile> files, List<Notice> notices)
    {
        var all = files.SelectMany(file => file.Arcs, (file, part) => (File: file.Name, Part: part)).ToList();
        var sharedNames = all.Where(entry => entry.Part.Designator.Length > 0).GroupBy(entry => entry.Part.Id)
            .Where(entries => entries.DistinctBy(entry => entry.Part.Designator.Replace("-", "")).Skip(1).Any())
            .Select(entries => entries.Key)
            .ToHashSet();
        List<Satellite> satellites = [];
        foreach (var entries in all.GroupBy(entry =>
            sharedNames.Contains(entry.Part.Id) ? $"{entry.Part.Id} {entry.Part.Designator}" : entry.Part.Id))
        {
            var id = entries.Key;
            var orbit = new TabulatedOrbit(entries.Select(entry => entry.Part.Arc));
            satellites.Add(new(id, entries.First().Part.Name, orbit));
            var inOrder = entries.OrderBy(entry => entry.Part.Arc.From).ToList();
            foreach (var (earlier, (file, part)) in inOrder.Zip(inOrder.Skip(1))
                .Where(pair => pair.Second.Part.Arc.From < pair.First.Part.Arc.Until - 1).Take(1))
            {
                var message = $"{ReadingLog.Place(file, part.Line)}: this segment of satellite {id} overlaps the one in "
                    + $"{ReadingLog.Place(earlier.File, earlier.Part.Line)}, and takes its place where it does";
                notices.Add(new(NoticeKind.DuplicateRecord, message, id, file, part.Line));
            }

            if (orbit.Gaps.ToList() is [var (from, until), ..] gaps)
            {
                var message = $"{inOrder[0].File}: satellite {id} is out of service in a gap of its ephemeris, from "
                    + $"{Timeline.ToText(from)} "
                    + $"to {Timeline.ToText(until)}{Tables.MissingValues.Likewise(gaps.Count)}";
                notices.Add(new(NoticeKind.SuspectRecord, message, id, inOrder[0].File));
            }
        }

        return satellites;
    }

    // Files that follow one another have no instant in common, and then each satellite's files count as one.
    private static double? FirstCovered(List<EphemerisFile> files, List<Satellite> satellites)
    {
        if (files.Count == 0)
        {
            return null;
        }

        var latestStart = files.Max(file => file.Arcs.Min(part => part.Arc.From));
        if (latestStart < files.Min(file => file.Arcs.Max(part => part.Arc.Until)))
        {
            return Timeline.Round(AtomicTime.ToTimeline(latestStart));
        }

        var startOf = satellites.ToDictionary(satellite => satellite.Id, satellite =>
            ((TabulatedOrbit)satellite.Orbit).Start);
        return files.Max(file =>
            file.Arcs.Min(part => startOf.GetValueOrDefault(part.Id, Timeline.Round(AtomicTime.ToTimeline(part.Arc.From)))));
    }
}
