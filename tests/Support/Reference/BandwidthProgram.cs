using Google.OrTools.LinearSolver;

namespace Handover.Tests.Support;

/// <summary>One step under L7: its allowed links, the bandwidth that each needs, and how many terminals can be served.</summary>
internal sealed class BandwidthProgram
{
    public BandwidthProgram(Scenario scenario, double time)
    {
        Network = new(scenario, time);
        NeedsMhz = new LinkList(scenario, time, Workers.One).Links(allowedOnly: true).ToDictionary(
            link => (link.TerminalId, link.Satellite),
            link => NeedOf(Network.Terminals[link.TerminalId].Receiver, link.Link));
    }

    public NetworkAt Network { get; }

    public Dictionary<(string Id, int Satellite), double> NeedsMhz { get; }

    /// <summary>By the linear relaxation, in GLOP.</summary>
    public double Relaxation() => MostServed("GLOP", isInteger: false);

    /// <summary>By the 0/1 program, in SCIP.</summary>
    public int Optimum() => (int)Math.Round(MostServed("SCIP", isInteger: true));

    private static double NeedOf(Receiver receiver, Link link) => receiver.DemandMbps * receiver.BandwidthMhz / link.CapacityMbps;

    private double MostServed(string solverName, bool isInteger)
    {
        using var solver = Solver.CreateSolver(solverName);
        var once = Network.Terminals.Keys.ToDictionary(id => id, _ => solver.MakeConstraint(0, 1));
        var places = Array.ConvertAll(Network.Capacities, capacity => solver.MakeConstraint(0, capacity));
        var bandwidths = Array.ConvertAll(Network.BandwidthsMhz, mhz => solver.MakeConstraint(0, mhz));
        foreach (var ((id, satellite), needMhz) in NeedsMhz)
        {
            var x = solver.MakeVar(0, 1, isInteger, "");
            once[id].SetCoefficient(x, 1);
            places[satellite].SetCoefficient(x, 1);
            bandwidths[satellite].SetCoefficient(x, needMhz);
            solver.Objective().SetCoefficient(x, 1);
        }

        solver.Objective().SetMaximization();
        return solver.Solve() is var status and not Solver.ResultStatus.OPTIMAL
            ? throw new InvalidOperationException($"{solverName} ended with the status {status}.")
            : solver.Objective().Value();
    }
}
