using Handover.Formats.Tables;

namespace Handover.Core.Tests;

/// <summary>Scenarios under the paper's constellation, and ways to run them.</summary>
internal static class Cases
{
    public static Scenario Paper { get; } = new(Constellation.Of([Presets.Paper.Shell])) { StepS = 10 };

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>One period, with the terminals of a file in examples/.</summary>
    public static Scenario Example(string name) => WithTerminalsOf(Repository.PathOf($"examples/{name}.csv"));

    public static Scenario WithTerminalsOf(string path, int mostCount = int.MaxValue) => Paper with
    {
        Initial = Changes.Of(
        [
            .. from row in TableReader.ReadTerminals(File.ReadAllBytes(path)).Rows.Take(mostCount)
               select At(row.Id, row[Quantity.LatitudeDeg]!.Value, row[Quantity.LongitudeDeg]!.Value),
        ]),
    };

    /// <summary>Each terminal in one of four classes, at random.</summary>
    public static Scenario Ranked(this Scenario scenario, int seed)
    {
        var random = new Random(seed);
        var ranked = scenario.Initial.Terminals.Select(terminal => terminal with { Priority = random.Next(4) });
        return scenario with { Initial = Changes.Of([.. ranked]) };
    }

    public static Scenario Scattered(int terminalCount, int seed) => Paper with { Initial = Changes.Of([.. RandomTerminals.Place(terminalCount, seed)]) };

    /// <summary>Neighbours near the equator, where about seven satellites are in view.</summary>
    public static Scenario Huddle(int seed, int terminalCount, int stepCount, double stepS)
    {
        var random = new Random(seed);
        return Paper with
        {
            Initial = Changes.Of([.. Enumerable.Range(0, terminalCount).Select(i => Nearby($"t{i}", random))]),
            StepS = stepS,
            DurationS = (stepCount - 1) * stepS,
            Planning = new(Effort: 10),
        };
    }

    /// <summary>Adds one change of a random kind at about every third step. Between them they cover all that can change.</summary>
    public static Scenario WithSurprises(this Scenario scenario, int seed)
    {
        var random = new Random(seed);
        List<string> present = [.. scenario.Initial.Terminals.Select(terminal => terminal.Id)];
        List<string> absent = ["late0", "late1", "late2"];
        var times = Enumerable.Range(1, (int)scenario.StepCount - 1).Where(_ => random.Next(3) == 0).Select(step => scenario.TimeOfStep(step) - 0.5);
        return scenario with { Timeline = [.. times.Select(time => new TimedChanges(time, Surprise(time)))] };

        Changes Surprise(double time)
        {
            var id = present[random.Next(present.Count)];
            return random.Next(10) switch
            {
                0 when absent.Count > 0 => Changes.Of(Nearby(Move(absent[^1], absent, present), random)),
                1 when present.Count > 1 => new([], [Move(id, present, absent)], []),
                2 => Changes.Of(Nearby(id, random) with { Velocity = new(0.25, -0.1, 0) }),
                3 => Changes.Of(new TerminalChange(id) { Priority = random.Next(3) }),
                4 => Changes.Of(new TerminalChange(id) { Weather = new Weather { RainRateMmPerH = random.Next(15), RainHeightKm = 4 } }),
                5 => Changes.Of(new TerminalChange(id) { Horizon = new([new(Angle.Zero, Angle.FromDegrees(30)), new(Angle.HalfTurn, Angle.Zero)]) }),
                6 => new([], [], [new(SatelliteInView(time), InService: false)]),
                7 => new([], [], [new(SatelliteInView(time), Capacity: random.Next(4))]),
                _ => Changes.Of(new TerminalChange(id) { DemandMbps = random.Next(200, 700) }),
            };
        }

        int SatelliteInView(double time) =>
            random.GetItems([.. new LinkList(scenario, time, Workers.One).Links(allowedOnly: true).Select(link => link.Satellite)], 1)[0];

        static string Move(string id, List<string> from, List<string> to)
        {
            from.Remove(id);
            to.Add(id);
            return id;
        }
    }

    /// <summary>At every step, a tenth of the terminals move or change their demand, and a few satellites fail, return or change their capacity.</summary>
    public static Scenario WithTurmoil(this Scenario scenario, int seed)
    {
        var random = new Random(seed);
        return scenario with { Timeline = [.. scenario.StepTimes().Skip(1).Select(time => new TimedChanges(time, Turmoil()))] };

        Changes Turmoil() => new(
            [.. scenario.Initial.Terminals.Where(_ => random.Next(10) == 0).Select(Stirred)],
            [],
            [.. Enumerable.Range(0, scenario.Constellation.Count).Where(_ => random.Next(50) == 0).Select(Shaken)]);

        TerminalChange Stirred(TerminalChange terminal) => random.Next(2) == 0
            ? new(terminal.Id) { DemandMbps = random.Next(0, 900) }
            : new(terminal.Id) { Position = terminal.Position, Velocity = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, 0) };

        SatelliteChange Shaken(int satellite) =>
            new(satellite, InService: random.Next(3) > 0, Capacity: random.Next(2 * Math.Min(100, scenario.TerminalsPerSatellite) + 1));
    }

    /// <summary>Gateways at random places. At every fourth step or so, one fails or returns.</summary>
    public static Scenario WithGateways(this Scenario scenario, int count, int? antennaCount, int seed)
    {
        var random = new Random(seed);
        var failures = from time in scenario.StepTimes().Skip(1)
                       where random.Next(4) == 0
                       let change = new GatewayChange(random.Next(count), InService: random.Next(3) == 0)
                       select new TimedChanges(time, Changes.None with { Gateways = [change] });
        var gateways = RandomTerminals.Place(count, seed)
            .Select((site, i) => new Gateway($"g{i}", new(site.Position!.Value.Latitude, site.Position.Value.Longitude, 0)));
        return scenario with
        {
            Gateways = [.. gateways.Select(gateway => gateway with { AntennaCount = antennaCount })],
            Timeline = [.. scenario.Timeline.Concat(failures).OrderBy(change => change.Time)],
        };
    }

    public static Outcome Under(this Scenario scenario, PolicyKind policy, int threadCount = 1)
    {
        var simulation = new Simulation(scenario with { Policy = policy }, new(threadCount));
        return new([.. simulation.Steps(DecisionDetail.All, Cancellation)], simulation.Summarize());
    }

    /// <summary>The planned policy with windows far shorter than it would choose.</summary>
    public static Outcome PlannedInWindows(this Scenario scenario, int windowSteps)
    {
        var planned = scenario with { Policy = PolicyKind.Planned };
        var simulation = new Simulation(planned, Workers.One, new SimulationPlanner(planned, Workers.One, windowSteps), 0);
        return new([.. simulation.Steps(DecisionDetail.All, Cancellation)], simulation.Summarize());
    }

    public static IEnumerable<ListedLink> LinksAt(this Scenario scenario, double time, bool allowedOnly = true) =>
        new LinkList(scenario, time, Workers.One).Links(allowedOnly, Cancellation);

    public static double[] StepTimes(this Scenario scenario) => [.. Enumerable.Range(0, (int)scenario.StepCount).Select(step => scenario.TimeOfStep(step))];

    /// <summary>Steps a live run, telling it of each change of the timeline only when that is due.</summary>
    public static IEnumerable<StepResult> StepThrough(this Run run, IEnumerable<double> times) => times.Select(time => run.Step(
        time, [.. run.Scenario.Timeline.Where(change => change.Time <= time && !(change.Time <= run.LastTime))], DecisionDetail.All, Cancellation));

    private static TerminalChange Nearby(string id, Random random) => At(id, 24 * random.NextDouble(), 24 * random.NextDouble());

    public static TerminalChange At(string id, double latitudeDeg, double longitudeDeg) =>
        TerminalChange.At(id, new(Angle.FromDegrees(latitudeDeg), Angle.FromDegrees(longitudeDeg), 0));
}

internal sealed record Outcome(StepResult[] Steps, Summary Summary)
{
    /// <summary>What the planners minimise.</summary>
    public long ChangeCount => Summary.Totals.HandoverCount + Summary.ReattachCount;

    public IEnumerable<Decision> Decisions => Steps.SelectMany(step => step.Decisions);

    /// <summary>Every link is allowed, no satellite is overfull, and each class is served as much as under a policy of the paper.</summary>
    public void AssertKeepsEveryRule()
    {
        var meetsDemand = Summary.Scenario.Policy is PolicyKind.DemandAware or PolicyKind.Planned or PolicyKind.LookAhead;
        var scenario = Summary.Scenario with { Policy = meetsDemand ? PolicyKind.DemandAware : PolicyKind.SignalStrength };
        var baseline = new Run(scenario, Workers.One);
        foreach (var (step, expected) in Steps.Zip(baseline.StepThrough(Steps.Select(step => step.Time))))
        {
            var served = step.Decisions.Where(decision => decision.Satellite >= 0).ToList();
            var allowed = new LinkList(scenario, step.Time, Workers.One).Links(allowedOnly: true).Select(link => (link.TerminalId, link.Satellite));
            Assert.Empty(served.Select(decision => (decision.TerminalId, decision.Satellite)).Except(allowed));
            Assert.All(served.CountBy(decision => decision.Satellite), load => Assert.InRange(load.Value, 1, baseline.Save().Capacities[load.Key]));
            Assert.Equal(expected.ServedCount, served.Count);
        }

        Assert.Equal(baseline.Save().Tally.ServedByClass, Summary.Tally.ServedByClass);
    }
}
