using Handover.Core.Links;
using Handover.Core.Orbits;
using Handover.Core.Runs;

namespace Handover.Server.Replies;

/// <summary>A step that is looked at, and not taken.</summary>
internal sealed class PreviewReply(Preview preview, Constellation constellation)
{
    // Columns are written some terminals at a time, as messages that a reader merges, so that a part can end between two.
    private const int TerminalsPerBatch = 16;

    private readonly Dictionary<string, int> decided =
        preview.Result.Decisions.ToDictionary(decision => decision.TerminalId, decision => decision.Satellite);

    /// <summary>A PreviewStepResponse, in <see cref="Parts"/>.</summary>
    public byte[][] Encode(bool asColumns)
    {
        var listed = Parts.Of(
            new V1.PreviewStepResponse(),
            (V1.PreviewStepResponse.TerminalsFieldNumber, asColumns ? [] : preview.Terminals.Select(Of)),
            (V1.PreviewStepResponse.ColumnsFieldNumber, asColumns ? Columns() : []));
        var result = EncodedReply.Of(Reply.Of(preview.Result, constellation)).Within(V1.PreviewStepResponse.ResultFieldNumber);
        return EncodedReply.Of([.. listed]).With(result).ToParts();
    }

    private V1.TerminalPreview Of(TerminalPreview terminal) => new()
    {
        TerminalId = terminal.TerminalId,
        SatelliteId = Reply.IdOf(terminal.Satellite, constellation),
        DwellS = terminal.DwellS,
        Candidates = { terminal.Candidates.Select(Of) },
        DecidedSatelliteId = DecidedIdOf(terminal),
    };

    private V1.Candidate Of(CandidatePreview candidate)
    {
        var message = new V1.Candidate
        {
            SatelliteId = Reply.IdOf(candidate.Satellite, constellation),
            Link = Reply.Of(candidate.Link),
            Load = candidate.Load,
            Room = candidate.Room,
        };
        if (candidate.RoomMhz is { } roomMhz)
        {
            message.RoomMhz = roomMhz;
        }

        return message;
    }

    private IEnumerable<V1.PreviewColumns> Columns()
    {
        var hasRoomMhz = preview.Terminals.Any(terminal => terminal.Candidates.Any(candidate => candidate.RoomMhz is not null));
        return preview.Terminals.Chunk(TerminalsPerBatch).Select(batch => ColumnsOf(batch, hasRoomMhz)).DefaultIfEmpty(new());
    }

    private V1.PreviewColumns ColumnsOf(TerminalPreview[] terminals, bool hasRoomMhz)
    {
        var columns = new V1.PreviewColumns();
        foreach (var terminal in terminals)
        {
            columns.TerminalIds.Add(terminal.TerminalId);
            columns.SatelliteIds.Add(Reply.IdOf(terminal.Satellite, constellation));
            columns.DwellS.Add(terminal.DwellS);
            columns.DecidedSatelliteIds.Add(DecidedIdOf(terminal));
            columns.CandidateCounts.Add(terminal.Candidates.Count);
            foreach (var (satellite, link, load, room, roomMhz) in terminal.Candidates)
            {
                columns.CandidateIds.Add(Reply.IdOf(satellite, constellation));
                columns.ElevationDeg.Add(link.Elevation.Degrees);
                columns.SnrDb.Add(Decibels.FromRatio(link.Snr));
                columns.TimeLeftS.Add(link.TimeLeftS);
                columns.Load.Add(load);
                columns.Room.Add(room);
                if (hasRoomMhz)
                {
                    columns.RoomMhz.Add(roomMhz ?? double.PositiveInfinity);
                }
            }
        }

        return columns;
    }

    // A terminal for which the result has no decision stays as it is.
    private string DecidedIdOf(TerminalPreview terminal) =>
        Reply.IdOf(decided.GetValueOrDefault(terminal.TerminalId, terminal.Satellite), constellation);
}
