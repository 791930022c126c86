using System.Text.Json;
using Handover.Core;
using Handover.Core.Orbits;
using Handover.Core.Runs;
using static Handover.Server.Refusal;

namespace Handover.Server.Requests;

/// <summary>Checks that a step's choices name what the run has. Whether they keep the rules is for Core to say.</summary>
internal static class ChoiceReader
{
    private const int DefaultCandidateCount = 8;
    private const int MaxCandidateCount = 1000;

    /// <summary>The changes, with the step's choices.</summary>
    /// <param name="has">Whether a terminal is in the run before the step.</param>
    public static Changes Read(V1.Step step, Changes changes, Constellation constellation, Func<string, bool> has)
    {
        var action = ActionOf(step);
        if (step.Choices.Count == 0)
        {
            return changes;
        }

        var joined = changes.Terminals.Select(terminal => terminal.Id).ToHashSet();
        var removed = changes.Removed.ToHashSet();
        var chosen = new HashSet<string>(step.Choices.Count);
        return changes with { Choices = Check.Each("choices", step.Choices, ReadChoice), OnBadChoice = action };

        Choice ReadChoice(V1.Choice choice)
        {
            var id = choice.TerminalId;
            var fault = removed.Contains(id) ? "leaves the run in this step"
                : !has(id) && !joined.Contains(id) ? "is not in the run"
                : !chosen.Add(id) ? "has an earlier choice; a terminal may have one"
                : null;
            if (fault is not null)
            {
                throw Invalid("terminal_id", $"is {Quote(id)}, which {fault}");
            }

            var satelliteId = choice.SatelliteId;
            return new(id, satelliteId == "" ? -1 : ChangesReader.SatelliteOf(constellation, "satellite_id", satelliteId));
        }
    }

    public static PreviewOptions OptionsOf(V1.PreviewStepRequest request)
    {
        var count = Check.Count("candidate_count", request.HasCandidateCount, request.CandidateCount, 0, MaxCandidateCount);
        return new(count ?? DefaultCandidateCount, WithUsableTime: !request.AsColumns);
    }

    /// <summary>Decides a step. If Core rejects it for one of its choices, the refusal names that choice and its rule.</summary>
    public static T Obeying<T>(V1.Step step, Func<T> decide)
    {
        try
        {
            return decide();
        }
        catch (RefusedChoiceException e)
        {
            throw Rejection(step, e.Choice);
        }
    }

    private static Refusal Rejection(V1.Step step, RefusedChoice refused)
    {
        var (index, choice) = step.Choices.Index().First(choice => choice.Item.TerminalId == refused.TerminalId);
        var rule = JsonNamingPolicy.KebabCaseLower.ConvertName($"{refused.Reason}");
        return Invalid(
            $"step.choices[{index}]",
            $"gives {Quote(choice.TerminalId)} the satellite {Quote(choice.SatelliteId)}, which {Fault(refused.Reason)} "
                + $"({rule}); a preview lists its candidates, and skip_bad_choices leaves it to the policy");
    }

    private static BadChoiceAction ActionOf(V1.Step step) => (step.SkipBadChoices, step.DropOnBadChoice) switch
    {
        (true, true) => throw Invalid("drop_on_bad_choice", "is set, and so is skip_bad_choices; set one of them"),
        (true, _) => BadChoiceAction.LeaveToPolicy,
        (_, true) => BadChoiceAction.LeaveUnserved,
        _ => BadChoiceAction.Reject,
    };

    private static string Fault(Reason reason) => reason switch
    {
        Reason.SatelliteOutOfService => "is out of service",
        Reason.BelowMask => "is below its elevation mask",
        Reason.BehindHorizon => "is behind its horizon",
        Reason.NearGeoArc => "is too near the geostationary arc",
        Reason.TooLittleTimeLeft => "has less time left than min_time_left_s",
        Reason.DemandNotMet => "cannot carry its demand",
        Reason.NoGateway => "has no gateway",
        Reason.SatelliteFull => "is full",
        Reason.NoBandwidthLeft => "has too little bandwidth left",
        _ => "is not allowed",
    };
}
