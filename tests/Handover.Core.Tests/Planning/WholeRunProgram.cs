using Google.OrTools.Sat;

namespace Handover.Core.Tests.Planning;

/// <summary>A whole run as one integer program, which shares nothing with the planner but the list of allowed links.</summary>
internal static class WholeRunProgram
{
    /// <summary>The fewest handovers plus re-attachments of any schedule that serves, class by class, as many as can be served.</summary>
    public static long FewestChanges(Scenario scenario)
    {
        var model = new CpModel();
        var changes = LinearExpr.NewBuilder();
        List<Choice> all = [];
        List<Choice> before = [];
        foreach (var time in scenario.StepTimes())
        {
            var network = new NetworkAt(scenario, time);
            List<ListedLink> links = [.. new LinkList(scenario, time, Workers.One).Links(allowedOnly: true)];
            var alone = new CpModel();
            alone.Maximize(Service(AddStep(alone, links, network), network));

            var choices = AddStep(model, links, network);
            model.Add(Service(choices, network) == Optimum(alone));
            foreach (var choice in choices)
            {
                var begins = model.NewBoolVar("");
                var held = before.Where(old => old.Terminal == choice.Terminal && old.Satellite == choice.Satellite);
                model.Add(begins >= choice.IsTaken - Count(held));
                changes.Add(begins);
            }

            all.AddRange(before = choices);
        }

        foreach (var own in all.GroupBy(choice => choice.Terminal))
        {
            var hasFirstAttach = model.NewBoolVar("");
            model.Add(hasFirstAttach <= Count(own));
            changes.AddTerm(hasFirstAttach, -1);
        }

        model.Minimize(changes);
        return Optimum(model);
    }

    private static List<Choice> AddStep(CpModel model, List<ListedLink> links, NetworkAt network)
    {
        var choices = links.ConvertAll(link => new Choice(link.TerminalId, link.Satellite, model.NewBoolVar("")));
        foreach (var own in choices.GroupBy(choice => choice.Terminal))
        {
            model.Add(Count(own) <= 1);
        }

        foreach (var load in choices.GroupBy(choice => choice.Satellite))
        {
            model.Add(Count(load) <= network.Capacities[load.Key]);
        }

        return choices;
    }

    // One terminal of a class outweighs all those below it.
    private static LinearExpr Service(List<Choice> choices, NetworkAt network) => LinearExpr.WeightedSum(
        choices.Select(choice => choice.IsTaken),
        choices.Select(choice => (long)Math.Pow(network.Terminals.Count + 1, network.Terminals[choice.Terminal].Priority)));

    private static LinearExpr Count(IEnumerable<Choice> choices) => LinearExpr.Sum(choices.Select(choice => choice.IsTaken));

    private static long Optimum(CpModel model)
    {
        using var solver = new CpSolver { StringParameters = "num_workers:1 linearization_level:2" };
        Assert.Equal(CpSolverStatus.Optimal, solver.Solve(model));
        return (long)Math.Round(solver.ObjectiveValue);
    }

    private sealed record Choice(string Terminal, int Satellite, BoolVar IsTaken);
}
