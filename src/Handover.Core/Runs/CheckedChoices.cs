using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>The choices of one step that stand, what they take, and the terminals that are left to the policy.</summary>
internal sealed class CheckedChoices
{
    private readonly Dictionary<int, int> satellites = [];

    /// <exception cref="RefusedChoiceException">If a choice breaks a rule, and such a choice rejects the step.</exception>
    public CheckedChoices(NetworkDraft draft, LinkFinder finder, ServingLinks serving, CancellationToken cancellation)
    {
        Loads = new(finder);
        var choices = draft.Choices;
        var rows = choices.ConvertAll(choice => draft.Roster.PresentRowOf(choice.TerminalId));
        var refusals = new Reason[choices.Count];
        var byPrecedence = Enumerable.Range(0, choices.Count)
            .OrderByDescending(i => finder.Terminals[rows[i]].Priority)
            .ThenByDescending(i => serving[rows[i]].Satellite == choices[i].Satellite);
        foreach (var i in byPrecedence)
        {
            cancellation.ThrowIfCancellationRequested();
            refusals[i] = Take(finder, rows[i], choices[i].Satellite);
            if (refusals[i] == Reason.None || draft.OnBadChoice == BadChoiceAction.LeaveUnserved)
            {
                satellites.Add(rows[i], refusals[i] == Reason.None ? choices[i].Satellite : Fleet.NoSatellite);
            }
        }

        Refused =
        [
            .. choices.Zip(refusals, (choice, reason) => new RefusedChoice(choice.TerminalId, choice.Satellite, reason))
                .Where(choice => choice.Reason != Reason.None),
        ];
        if (draft.OnBadChoice == BadChoiceAction.Reject && Refused is [var first, ..])
        {
            throw new RefusedChoiceException(first);
        }

        var all = finder.Terminals.Rows;
        FreeRows = satellites.Count == 0 ? all : Array.FindAll(all.ToArray(), row => !satellites.ContainsKey(row));
    }

    /// <summary>By row: the satellite that it must have, or none.</summary>
    public IReadOnlyDictionary<int, int> Satellites => satellites;

    public Loads Loads { get; }

    /// <summary>In the order of joining.</summary>
    public ReadOnlyMemory<int> FreeRows { get; }

    /// <summary>In the order in which they were listed.</summary>
    public IReadOnlyList<RefusedChoice> Refused { get; }

    private Reason Take(LinkFinder finder, int row, int satellite)
    {
        if (satellite == Fleet.NoSatellite)
        {
            return Reason.None;
        }

        var refusal = finder.Weigh(row, satellite, out var link);
        refusal = refusal == Reason.None ? Loads.RefusalOf(row, link) : refusal;
        if (refusal == Reason.None)
        {
            Loads.Add(row, link);
        }

        return refusal;
    }
}
