using Handover.Core.Orbits;
using Handover.Core.Runs;

namespace Handover.Server.Replies;

/// <summary>A step that is looked at, and not taken.</summary>
internal static class PreviewReply
{
    /// <summary>A PreviewStepResponse, in <see cref="Parts"/>.</summary>
    public static byte[][] Of(Preview preview, Constellation constellation)
    {
        // A terminal for which the result has no decision stays as it is.
        var decided = preview.Result.Decisions.ToDictionary(decision => decision.TerminalId, decision => decision.Satellite);
        var terminals = preview.Terminals.Select(terminal => new V1.TerminalPreview
        {
            TerminalId = terminal.TerminalId,
            SatelliteId = Reply.IdOf(terminal.Satellite, constellation),
            DwellS = Math.Round(terminal.DwellS, 6),
            Candidates = { terminal.Candidates.Select(candidate => Of(candidate, constellation)) },
            DecidedSatelliteId = Reply.IdOf(decided.GetValueOrDefault(terminal.TerminalId, terminal.Satellite), constellation),
        });
        var listed = Parts.Of(new V1.PreviewStepResponse(), (V1.PreviewStepResponse.TerminalsFieldNumber, terminals));
        var result = EncodedReply.Of(Reply.Of(preview.Result, constellation)).Within(V1.PreviewStepResponse.ResultFieldNumber);
        return EncodedReply.Of([.. listed]).With(result).ToParts();
    }

    private static V1.Candidate Of(CandidatePreview candidate, Constellation constellation)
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
}
