namespace Handover.Core.Runs;

/// <summary>Counts a schedule's refused choices, and follows the first few for as long as they last.</summary>
internal sealed class ViolationTally
{
    private const int ListedCount = 20;

    private readonly SortedDictionary<Reason, long> countByRule = [];
    private readonly List<Violation> first = [];

    // The places in that list of those that lasted through the step before.
    private Dictionary<RefusedChoice, int> lasting = [];

    public IReadOnlyDictionary<Reason, long> CountByRule => countByRule;

    public IReadOnlyList<Violation> First => first;

    /// <param name="lineOf">The line of the row that holds for a terminal.</param>
    public void Add(StepResult step, Func<string, int> lineOf)
    {
        var before = lasting;
        lasting = [];
        foreach (var choice in step.RefusedChoices)
        {
            countByRule[choice.Reason] = countByRule.GetValueOrDefault(choice.Reason) + 1;
            if (before.TryGetValue(choice, out var place))
            {
                first[place] = first[place] with { StepCount = first[place].StepCount + 1 };
                lasting[choice] = place;
            }
            else if (first.Count < ListedCount)
            {
                lasting[choice] = first.Count;
                first.Add(new(choice, step.Time, StepCount: 1, lineOf(choice.TerminalId)));
            }
        }
    }
}
