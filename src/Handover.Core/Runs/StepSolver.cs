using Handover.Core.Assignment;
using Handover.Core.Candidates;
using Handover.Core.Policies;

namespace Handover.Core.Runs;

/// <summary>Who has which satellite after a step.</summary>
/// <param name="Satellites">By row.</param>
/// <param name="OutageOf">For a row that has none.</param>
/// <param name="Loads">They take a pass over all terminals, which most steps can do without.</param>
internal sealed record Solution(ReadOnlyMemory<int> Satellites, Func<int, OutageReason> OutageOf, Lazy<Loads> Loads);

/// <summary>
/// Gives a step's terminals their satellites: the caller's choices first, and the others at the policy's least cost. That
/// is exact unless it breaks L7, and they are then packed. It keeps memory between steps, and nothing else.
/// </summary>
internal sealed class StepSolver(Workers workers)
{
    private readonly StepProblem problem = new();
    private readonly AssignmentSolver solver = new(workers);

    /// <summary>A solution that was found before.</summary>
    public static Solution Given(int[] satellites, LinkFinder links, CheckedChoices choices) =>
        Explained(satellites, links, choices, row => StepProblem.OutageWith(links.Find(row, withTimeLeft: false)));

    /// <summary>The solution lasts until the next is asked for.</summary>
    public Solution Solve(PolicyInput input, StepCosts costs, CheckedChoices choices, CancellationToken cancellation)
    {
        var links = input.Links;
        problem.Pose(links, input.Serving, costs, choices);
        var cheapest = costs.PlaceCost is { } placeCost
            ? ConvexAssignment.Solve(
                problem, (satellite, place) => placeCost(satellite, choices.Loads.Counts[satellite] + place), workers, cancellation)
            : solver.Solve(problem, cancellation);

        var solution = Explained(WithChoices(cheapest, choices), links, choices, problem.OutageOf);
        if (choices.Loads.LimitsBandwidth && solution.Loads.Value.ExceedsBandwidth)
        {
            var packed = BandwidthPacking.Solve(input, costs, choices, solution.Satellites, workers, cancellation);
            solution = Explained(packed, links, choices, problem.OutageOf);
        }

        return solution;
    }

    private static ReadOnlyMemory<int> WithChoices(ReadOnlyMemory<int> satellites, CheckedChoices choices)
    {
        if (choices.Satellites.Count == 0)
        {
            return satellites;
        }

        var all = satellites.ToArray();
        foreach (var (row, satellite) in choices.Satellites)
        {
            all[row] = satellite;
        }

        return all;
    }

    // A terminal that the caller left unserved gets the reason that the policy would have given, if that holds.
    private static Solution Explained(
        ReadOnlyMemory<int> satellites, LinkFinder links, CheckedChoices choices, Func<int, OutageReason> outageOfFree)
    {
        var loads = new Lazy<Loads>(() => Loads.Of(links, satellites.Span));
        return new(satellites, choices.Satellites.Count == 0 ? outageOfFree : OutageOf, loads);

        OutageReason OutageOf(int row)
        {
            if (!choices.Satellites.ContainsKey(row))
            {
                return outageOfFree(row);
            }

            var candidates = links.Find(row, withTimeLeft: false);
            var hasRoom = Enumerable.Range(0, candidates.Count).Any(i => loads.Value.RefusalOf(row, candidates[i]) == Reason.None);
            return hasRoom ? OutageReason.Chosen : StepProblem.OutageWith(candidates);
        }
    }
}
