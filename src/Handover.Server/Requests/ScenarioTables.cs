using System.Globalization;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Handover.Core;
using Handover.Core.Links;
using Handover.Formats;
using Handover.Formats.Tables;
using Handover.Formats.Text;

namespace Handover.Server.Requests;

/// <summary>Reads a scenario's tables, and gives the scenario as if it had listed their rows.</summary>
internal sealed partial class ScenarioTables
{
    private const int MaxNameLength = 4096;

    private readonly IdSpellings spellings = new();
    private readonly TableOptions options;

    // By the list that the rows went into.
    private readonly Dictionary<string, Origin> origins = [];

    public ScenarioTables(V1.Scenario given)
    {
        options = Check.In("table_options", () => Read(given.TableOptions ?? new()));
        Scenario = given is { TerminalTable: null, TrackTable: null, ChangeTable: null, GatewayTable: null }
            ? given
            : WithRows(given);
        var listed = given.Terminals.Concat(given.Tracks.Select(fix => fix.Terminal))
            .Concat(given.Timeline.SelectMany(change => change.Terminals));
        if (LookAlikes.FirstPair(listed, terminal => terminal?.Id is { Length: <= 512 } id ? id : "") is var (first, second))
        {
            Notices.Add(LookAlikeNotice(first.Id, second.Id));
        }
    }

    /// <summary>Its one table is that of MODCODs, which no list can stand for.</summary>
    public V1.Scenario Scenario { get; }

    public List<Notice> Notices { get; } = [];

    public List<V1.TableReading> Readings { get; } = [];

    public List<V1.ColumnReading> Columns { get; } = [];

    public static Notice LookAlikeNotice(string first, string second) => new(
        NoticeKind.LookAlikeIds,
        $"the ids {Refusal.Quote(first)} and {Refusal.Quote(second)} differ only in Unicode normal form or in width, "
        + "and are two terminals; if they are one, spell them alike");

    /// <summary>Null if the scenario has no table of them.</summary>
    public ModcodTable? ReadModcods() => Read("modcod_table", Scenario.ModcodTable, TableKind.Modcods) is var (rows, _)
        ? new(rows.Select(row => new Modcod(row[Quantity.Esn0Db]!.Value, row[Quantity.EfficiencyBitPerSymbol]!.Value)))
        : null;

    /// <summary>The file and line that gave an item of a list, such as <c>terminals</c>; null if it was listed.</summary>
    /// <param name="inner">Which of a scheduled change's terminals.</param>
    public string? PlaceOf(string list, int index, int inner = 0) =>
        origins.TryGetValue(list, out var origin) && index >= origin.FirstIndex
            ? $"{origin.File}: {origin.LineWord} {origin.LineOf(index - origin.FirstIndex, inner)}"
            : null;

    /// <summary>A refusal of an item that came from a table, in terms of its file and line; otherwise null.</summary>
    public Refusal? Locate(Refusal refusal)
    {
        var path = ItemPath().Match(refusal.Field).Groups;
        if (!path[0].Success || PlaceOf(path["list"].Value, Number(path["index"]), Number(path["inner"])) is not { } place)
        {
            return null;
        }

        var subject = path["field"].Success ? path["field"].Value : "the row";
        return new(refusal.StatusCode, origins[path["list"].Value].Field,
            $"cannot be used: {place}: {subject} {refusal.Complaint}");
    }

    private static int Number(Group group) => group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TableOptions Read(V1.TableOptions given) => new(
        Check.Text("encoding", given.Encoding, 64, isRequired: false),
        Check.Known("date_order", given.DateOrder) == default ? null : Enum.Parse<DateOrder>($"{given.DateOrder}"),
        Check.Known("decimal_mark", given.DecimalMark) == default ? null : Enum.Parse<DecimalMark>($"{given.DecimalMark}"));

    private V1.Scenario WithRows(V1.Scenario given)
    {
        var scenario = given.Clone();
        scenario.TerminalTable = null;
        scenario.TrackTable = null;
        scenario.ChangeTable = null;
        scenario.GatewayTable = null;
        if (Read("terminal_table", given.TerminalTable, TableKind.Terminals) is var (terminals, terminalOrigin))
        {
            origins["terminals"] = terminalOrigin with { FirstIndex = scenario.Terminals.Count };
            scenario.Terminals.AddRange(terminals.Select(TableRows.ToTerminal));
        }

        if (Read("track_table", given.TrackTable, TableKind.Tracks) is var (fixes, trackOrigin))
        {
            origins["tracks"] = trackOrigin with { FirstIndex = scenario.Tracks.Count };
            scenario.Tracks.AddRange(fixes.Select(TableRows.ToFix));
        }

        if (Read("change_table", given.ChangeTable, TableKind.Changes) is var (changes, changeOrigin))
        {
            var instants = changes.GroupBy(row => (row.Time, row[Quantity.ElapsedS]), (_, rows) => rows.ToList()).ToList();
            origins["timeline"] = changeOrigin with
            {
                FirstIndex = scenario.Timeline.Count,
                LineOf = (index, inner) => instants[index][inner].Line,
            };
            scenario.Timeline.AddRange(instants.Select(TableRows.ToChange));
        }

        if (Read("gateway_table", given.GatewayTable, TableKind.Gateways) is var (gateways, gatewayOrigin))
        {
            origins["gateways"] = gatewayOrigin with { FirstIndex = scenario.Gateways.Count };
            scenario.Gateways.AddRange(gateways.Select(TableRows.ToGateway));
        }

        return scenario;
    }

    /// <summary>Null if there is no file. Its warnings go to <see cref="Notices"/>.</summary>
    public (IReadOnlyList<TerminalRow> Rows, Origin Origin)? Read(string field, V1.TableFile? file, TableKind kind)
    {
        if (file is null)
        {
            return null;
        }

        // The end of a long path says most, and a refusal has little room.
        var name = Check.Text($"{field}.name", file.Name, MaxNameLength, isRequired: false).ReplaceLineEndings(" ");
        name = name.Length == 0 ? field : name.Length > 200
            ? $"...{string.Concat(name.EnumerateRunes().TakeLast(200))}"
            : name;
        var table = Parse(field, name, file.Content, kind);
        var rows = table.Rows;
        var isOfTerminals = kind.Subject == TableKind.Terminals.Subject;
        if (rows.Count == 0 && !isOfTerminals)
        {
            // To go on without any would lift every limit that they set.
            throw Refusal.Invalid(field, $"cannot be used: {name}: it has no rows; give a {kind.Subject}, or leave the table out");
        }

        Notices.AddRange(table.Warnings.Select(warning =>
            new Notice(NoticeKind.SuspectTable, $"{name}: {warning}", File: name,
                Line: Number(LeadingLine().Match(warning).Groups[1]))));
        var terminalCount = !isOfTerminals ? 0 : kind.HasTimes ? rows.DistinctBy(row => row.Id).Count() : rows.Count;
        Readings.Add(new() { Table = field, File = name, RowCount = rows.Count, TerminalCount = terminalCount });
        Columns.AddRange(table.Columns.Select(column =>
            new V1.ColumnReading { Table = field, Header = column.Header, Field = column.Field, Note = column.Note }));
        int[] lines = [.. rows.Select(row => row.Line)];
        return (rows, new(field, name, table.LineWord, 0, (index, _) => lines[index]));
    }

    private Table Parse(string field, string name, ByteString content, TableKind kind)
    {
        try
        {
            return TableReader.Read(kind, content.Span, options, spellings);
        }
        catch (UnreadableInputException e)
        {
            throw Refusal.Invalid(field, $"cannot be used: {name}: {e.Message}");
        }
    }

    [GeneratedRegex(@"^(?<list>terminals|tracks|timeline|gateways)\[(?<index>[0-9]+)\](\.terminals\[(?<inner>[0-9]+)\]|\.terminal\b)?(\.(?<field>.+))?$")]
    private static partial Regex ItemPath();

    [GeneratedRegex("^(?:line|row)s? ([0-9]+)")]
    private static partial Regex LeadingLine();

    /// <param name="FirstIndex">Where the table's rows begin in their list.</param>
    public sealed record Origin(string Field, string File, string LineWord, int FirstIndex, Func<int, int, int> LineOf);
}
