using Handover.Core.Orbits;
using Handover.Core.Runs;
using static Handover.Server.Refusal;

namespace Handover.Server.Requests;

/// <summary>Checks what changes at one instant against who is in the run, so that Core can apply it without fail.</summary>
/// <param name="has">Whether a terminal is in the run.</param>
internal sealed class ChangesReader(Constellation constellation, Func<string, bool> has, Limits limits)
{
    public static void LimitTerminals(string field, long count, Limits limits)
    {
        if (count > limits.MaxTerminals)
        {
            throw PastLimit(field, $"brings the run to {count} terminals", limits.MaxTerminals, "--max-terminals");
        }
    }

    public static int SatelliteOf(Constellation constellation, string field, string id) => constellation.IndexOf(id)
        ?? throw Invalid(field, $"is {Quote(id)}, which is not in the constellation; its ids are like {Quote(constellation.Satellites[0].Id)}");

    /// <param name="presentCount">How many terminals the run has.</param>
    public Changes Read(IList<V1.Terminal> terminals, IList<string> removed, IList<V1.SatelliteChange> satellites, int presentCount)
    {
        LimitTerminals("terminals", terminals.Count, limits);
        var named = new HashSet<string>(terminals.Count);
        var changed = new HashSet<string>();
        var changes = new Changes(
            Check.Each("terminals", terminals, ReadTerminal),
            Check.Each("removed_terminal_ids", removed, ReadRemoval),
            Check.Each("satellites", satellites, ReadSatellite));
        LimitTerminals("terminals", presentCount - removed.Count, limits);
        return changes;

        TerminalChange ReadTerminal(V1.Terminal terminal)
        {
            var change = TerminalReader.Read(terminal);
            var isPresent = has(Check.Once(named, "id", change.Id));
            presentCount += isPresent ? 0 : 1;
            return isPresent || change.Position is not null
                ? change
                : throw Invalid("latitude_deg", $"is missing; {Quote(change.Id)} is not in the run, so it needs a position");
        }

        string ReadRemoval(string id) => has(Check.Once(named, "", id)) ? id : throw Invalid("", $"is {Quote(id)}, which is not in the run");

        SatelliteChange ReadSatellite(V1.SatelliteChange change) => new(
            SatelliteOf(constellation, "id", Check.Once(changed, "id", change.Id)),
            change.HasInService ? change.InService : null,
            Check.Count("terminal_capacity", change.HasTerminalCapacity, change.TerminalCapacity, 0))
        {
            BandwidthMhz = Check.Range("bandwidth_mhz", change.HasBandwidthMhz, change.BandwidthMhz, 0, 1e6),
        };
    }
}
