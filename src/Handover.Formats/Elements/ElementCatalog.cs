using Handover.Core;
using Handover.Core.Orbits;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Formats.Elements;

/// <summary>The satellites of some element files, one to a catalogue number, in the order in which the numbers first appear.</summary>
/// <param name="RecordCount">Each record that is not a satellite has exactly one notice, as unreadable or as a duplicate.</param>
public sealed record ElementCatalog(IReadOnlyList<Satellite> Satellites, int RecordCount, IReadOnlyList<Notice> Notices)
{
    /// <param name="start">Of a satellite's records, the one with its epoch nearest this is kept; if null, the newest. A tie goes to the first.</param>
    public static ElementCatalog Of(IReadOnlyList<ElementFile> files, DateTime? start)
    {
        List<Satellite> satellites = [];
        List<Notice> notices = [.. files.SelectMany(file => file.Notices)];
        var records = files.SelectMany(file => SharedNumbers.TellApart(file.Sets), (file, set) => (File: file.Name, Set: set));
        foreach (var rivals in records.GroupBy(record => record.Set.Id))
        {
            var (keptAt, (keptFile, kept)) = rivals.Index().MinBy(rival => (rival.Item.Set.Elements.Epoch - (start ?? DateTime.MaxValue)).Duration());
            var name = kept.Name.Length > 0 ? kept.Name : rivals.Select(rival => rival.Set.Name).FirstOrDefault(other => other.Length > 0, "");
            satellites.Add(new(kept.Id, name, new Sgp4Orbit(kept.Elements)));
            foreach (var (file, set) in rivals.Where((_, i) => i != keptAt))
            {
                var place = file == keptFile ? $"on line {kept.Line}" : $"in {ReadingLog.Place(keptFile, kept.Line)}";
                var message = $"{ReadingLog.Place(file, set.Line)}: a record of satellite {set.Id} was skipped for the one {place}, {Why(kept, set, start)}";
                notices.Add(new(NoticeKind.DuplicateRecord, message, set.Id, file, set.Line));
            }
        }

        return new(satellites, files.Sum(file => file.RecordCount), notices);
    }

    private static string Why(ElementSet kept, ElementSet skipped, DateTime? start)
    {
        if (kept.Elements.Epoch == skipped.Elements.Epoch)
        {
            return kept.Elements == skipped.Elements ? "which is the same" : "which has the same epoch but other elements";
        }

        var merit = start is null ? "the newest" : "the nearest to the start";
        return FormattableString.Invariant($"whose epoch, {kept.Elements.Epoch:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}, is {merit}");
    }
}
