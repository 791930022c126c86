using Google.OrTools.LinearSolver;

namespace Handover.Tests.Support;

/// <summary>Problems (14) and (15) as the paper prints them, in SCIP, with a variable for every link above the horizontal.</summary>
internal sealed class ZeroOneProgram
{
    // SCIP's tolerances are absolute, and the objective of (14) is some thousandths.
    private const double Scale = 1e4;

    private readonly Scenario scenario;
    private readonly NetworkAt network;
    private readonly List<ListedLink> links;
    private readonly Dictionary<string, int> previous;

    /// <param name="previous">By id: the satellite of each terminal that had one before the step.</param>
    public ZeroOneProgram(Scenario scenario, double time, Dictionary<string, int> previous)
    {
        this.scenario = scenario;
        this.previous = previous;
        network = new(scenario, time);
        links = [.. new LinkList(scenario, time, Workers.One).Links(allowedOnly: false).Where(link => network.InService[link.Satellite])];
    }

    /// <summary>L1 asks that every terminal be served. Where that cannot be, each class in turn is served as far as it can be.</summary>
    public Optimum Solve() => Solve(servesAll: true) ?? Solve(servesAll: false)!;

    private Optimum? Solve(bool servesAll)
    {
        using var solver = Solver.CreateSolver("SCIP");
        using var exact = new MPSolverParameters();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var pairs = links.ConvertAll(link => new Pair(network.Terminals[link.TerminalId], link.Satellite, link.Link, solver.MakeBoolVar("")));
        AddConstraints(solver, pairs, servesAll);

        foreach (var members in pairs.Where(_ => !servesAll).GroupBy(pair => pair.Terminal.Priority).OrderByDescending(members => members.Key))
        {
            solver.Maximize(Count(members));
            _ = solver.Solve(exact);
            solver.Add(Count(members) == Math.Round(solver.Objective().Value()));
        }

        solver.Objective().Clear();
        var terms = scenario.Policy == PolicyKind.DemandAware ? Changes(solver, pairs) : pairs.ConvertAll(pair => (Variable: pair.X, Weight: WeightOf(pair.Link)));
        terms.ForEach(term => solver.Objective().SetCoefficient(term.Variable, Scale * term.Weight));
        solver.Objective().SetOptimizationDirection(maximize: scenario.Policy != PolicyKind.DemandAware);
        return solver.Solve(exact) != Solver.ResultStatus.OPTIMAL ? null : Optimum.Of(
            pairs.Where(pair => pair.X.SolutionValue() > 0.5).Select(pair => pair.Terminal.Priority),
            terms.Sum(term => Math.Round(term.Variable.SolutionValue()) * term.Weight));
    }

    private void AddConstraints(Solver solver, List<Pair> pairs, bool servesAll)
    {
        var byTerminal = pairs.ToLookup(pair => pair.Terminal.Id);
        foreach (var id in network.Terminals.Keys)
        {
            solver.Add(servesAll ? Count(byTerminal[id]) == 1 : Count(byTerminal[id]) <= 1); // L1
        }

        foreach (var load in pairs.GroupBy(pair => pair.Satellite))
        {
            solver.Add(Count(load) <= network.Capacities[load.Key]); // L2
        }

        foreach (var pair in pairs)
        {
            Array.ForEach(Slacks(pair), slack => solver.Add(slack * pair.X >= 0));
        }
    }

    // L3, L4 and L6 each say that a slack times x is not negative.
    private double[] Slacks(Pair pair) =>
    [
        pair.Link.TimeLeftS - scenario.MinTimeLeftS,
        (pair.Link.Elevation - pair.Terminal.Observer.Mask).Degrees,
        scenario.Policy == PolicyKind.DemandAware ? pair.Link.CapacityMbps - pair.Terminal.Receiver.DemandMbps : 0,
    ];

    // Eq. (14): Σ |x − x_previous| / 𝒯, without the links that are not allowed, whose terms are constant.
    private List<(Variable Variable, double Weight)> Changes(Solver solver, List<Pair> pairs) =>
    [
        .. pairs.Where(pair => Slacks(pair).Min() >= 0).Select(pair =>
        {
            var change = solver.MakeBoolVar("");
            var before = previous.GetValueOrDefault(pair.Terminal.Id, -1) == pair.Satellite ? 1 : 0;
            solver.Add(change >= pair.X - before);
            solver.Add(change >= before - pair.X);
            return (change, 1 / pair.Link.TimeLeftS);
        }),
    ];

    // Eq. (15): 𝒲
    private double WeightOf(Link link) => scenario.Policy switch
    {
        PolicyKind.SignalStrength => link.Snr,
        PolicyKind.VisibilityTime => link.TimeLeftS,
        PolicyKind.SignalAndVisibility => link.Snr * link.TimeLeftS,
        _ => throw new NotSupportedException($"{scenario.Policy} is not in the paper."),
    };

    private static LinearExpr Count(IEnumerable<Pair> pairs) => pairs.Select(pair => pair.X).ToArray().Sum();

    private sealed record Pair(Terminal Terminal, int Satellite, Link Link, Variable X);
}
