using System.Diagnostics;
using Handover.Core.Candidates;
using Handover.Core.Orbits;
using Handover.Core.Policies;
using Handover.Core.Statistics;

namespace Handover.Core.Runs;

/// <summary>
/// A scenario and its present state, and the one pipeline that steps it. A step is decided first, which changes nothing,
/// and then committed, which is short and cannot fail. One thread at a time may use it.
/// </summary>
public sealed partial class Run
{
    // The state, which only a commit writes.
    private readonly Network network;
    private readonly Accounts accounts;
    private readonly List<Notice> notices;
    private PolicyState policyState = PolicyState.None;

    // The stages, which keep memory between steps but nothing that can change a decision.
    private readonly Workers workers;
    private readonly Policy policy;
    private readonly ServingLinks servingLinks = new();
    private readonly StepSolver solver;
    private OrbitWatch? watch;
    private HashSet<string>? initialIds;

    public Run(Scenario scenario, Workers workers)
        : this(scenario, PolicyCatalog.For(scenario, workers), workers, new(scenario.Constellation.Count))
    {
    }

    internal Run(Scenario scenario, Policy policy, Workers workers, RunTally tally)
    {
        Scenario = scenario;
        this.policy = policy;
        this.workers = workers;
        network = new(scenario, workers);
        accounts = new(scenario, network.Roster, tally, new(scenario.MaxDepartedTerminals));
        notices = [.. scenario.Notices];
        solver = new(workers);
    }

    public Scenario Scenario { get; }

    /// <summary>The scenario's, with the orbits that steps have brought since.</summary>
    public Constellation Constellation => network.Fleet.Constellation;

    public long StepCount => accounts.Tally.StepCount;

    /// <summary>The time of the last step; null before the first.</summary>
    public double? LastTime => StepCount > 0 ? accounts.Tally.LastTime : null;

    /// <summary>Terminals in the run now.</summary>
    public int TerminalCount => StepCount > 0 ? network.Roster.Count : Scenario.Initial.Terminals.Count;

    /// <summary>Terminals that are in the run, and those that have left it and whose own figures are kept.</summary>
    public int KnownTerminalCount => TerminalCount + accounts.History.Departures.Count;

    /// <summary>The links of the last step. They last until another is tried.</summary>
    internal LinkFinder? Links { get; private set; }

    /// <summary>By row: the satellites after the last step.</summary>
    internal ReadOnlyMemory<int> Satellites => accounts.Service.Satellites;

    /// <summary>
    /// True for a terminal in the run, false for one that has left, and null for one that it does not know.
    /// </summary>
    public bool? Has(string terminalId)
    {
        var isPresent = StepCount > 0
            ? network.Roster.Contains(terminalId)
            : (initialIds ??= [.. Scenario.Initial.Terminals.Select(terminal => terminal.Id)]).Contains(terminalId);
        return isPresent ? true : accounts.History.Departures.ContainsKey(terminalId) ? false : null;
    }

    /// <summary>
    /// Takes in the changes, which must be valid, and decides. After an exception, cancellation included, the run is as it
    /// was, and decides its next step as if this one had never been tried.
    /// </summary>
    /// <param name="time">Later than the last step's.</param>
    public StepResult Step(
        double time, IEnumerable<TimedChanges> changes, DecisionDetail detail, CancellationToken cancellation = default) =>
        Commit(Decide(time, changes, detail, null, cancellation));

    /// <summary>Takes a step that the run had taken after it was saved, with the outcome that it had then.</summary>
    public StepResult Replay(
        TimedChanges changes, DecisionDetail detail, RecordedStep recorded, CancellationToken cancellation = default)
    {
        // Its choices were accepted then, so one that another processor finds a hair outside a rule must not reject it.
        var accepted = changes.Changes.OnBadChoice == BadChoiceAction.Reject
            ? changes with { Changes = changes.Changes with { OnBadChoice = BadChoiceAction.LeaveToPolicy } }
            : changes;
        return Commit(Decide(changes.Time, [accepted], detail, recorded, cancellation));
    }

    /// <summary>What <see cref="Step"/> would face and decide, given the same changes. The run stays as it is.</summary>
    public Preview Preview(
        TimedChanges changes, DecisionDetail detail, PreviewOptions options, CancellationToken cancellation = default)
    {
        var step = Decide(changes.Time, [changes], detail, null, cancellation);
        var result = step.Result(StepCount + 1, step.Solution.Loads.Value.Counts.Sum(), step.Outcome.HandoverCount);
        var previewer = new Previewer(step.Posed.Input, step.Solution, accounts, options);
        return new(result, previewer.Terminals(workers, cancellation));
    }

    /// <param name="durationS">The run's length, where it is not the time from the first step to the last.</param>
    public Summary Summarize(double? durationS = null) =>
        new(Scenario, Constellation, accounts, durationS ?? accounts.Tally.LastTime - accounts.Tally.FirstTime, [.. notices]);

    private DecidedStep Decide(
        double time,
        IEnumerable<TimedChanges> changes,
        DecisionDetail detail,
        RecordedStep? recorded,
        CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var all = StepCount == 0 ? changes.Prepend(new(time, Scenario.Initial)) : changes;
        var draft = network.With(all, accounts.FormerJoinNumber, cancellation);
        accounts.Reserve(draft);

        var serving = accounts.Service.Satellites;
        var (links, feeders) = network.LinksOf(draft, time, policy.MeetsDemand, serving, cancellation);
        servingLinks.Weigh(links, serving, workers, cancellation);
        var choices = new CheckedChoices(draft, links, servingLinks, cancellation);

        var input = new PolicyInput(links, servingLinks, policyState, StepCount, LastTime, accounts.WasEverServed);
        var costs = policy.CostsFor(input, cancellation);
        accounts.Service.ReserveNextSwitches(costs.NamesSwitches ? draft.Terminals.RowCount : 0);

        var solution = solver.Solve(input, costs, choices, cancellation);
        if (recorded is not null)
        {
            solution = StepSolver.Given(recorded.SatellitesOf(draft, network.Roster, servingLinks), links, choices);
        }

        var posed = new PosedStep(draft, input, costs, choices, feeders, network.Feeders);
        var outcome = new Outcome(posed, solution, accounts.Service, workers, cancellation);
        var decisions = outcome.Decisions(detail, accounts.Service, network.Roster, workers, cancellation);
        var objective = outcome.Objective;

        // The watch remembers what it has reported, so the run has it back only if the step stands.
        var stepWatch = (draft.Fleet.Constellation == Constellation ? watch : null) ?? new(draft.Fleet.Constellation, notices);
        watch = null;
        List<Notice> news =
            [.. draft.Warnings.Where(warning => !notices.Contains(warning)), .. stepWatch.Check(time, links.Faults)];
        notices.EnsureCapacity(notices.Count + news.Count);

        cancellation.ThrowIfCancellationRequested();
        return new(posed, solution, outcome, decisions, objective, news, stepWatch, started, recorded?.SolveTime);
    }

    private StepResult Commit(DecidedStep step)
    {
        var (draft, input, costs, _, feeders, _) = step.Posed;
        var totals = accounts.Commit(draft, input, step.Outcome);
        network.Commit(draft, feeders);
        notices.AddRange(step.Notices);
        policyState = costs.State;
        watch = step.Watch;
        initialIds = null;
        Links = input.Links;
        lastShares = step.Outcome.Shares;

        var result = step.Result(StepCount + 1, (int)totals.ServedCount, (int)totals.HandoverCount);
        accounts.Tally.EndStep(input.Time, totals, result.SolveTime);
        return result;
    }

    private sealed record DecidedStep(
        PosedStep Posed,
        Solution Solution,
        Outcome Outcome,
        Decision[] Decisions,
        double Objective,
        List<Notice> Notices,
        OrbitWatch Watch,
        long StartTimestamp,
        TimeSpan? RecordedSolveTime)
    {
        public StepResult Result(long sequence, int servedCount, int handoverCount) => new(
            sequence,
            Posed.Input.Time,
            Decisions,
            servedCount,
            Posed.Input.Terminals.Rows.Length - servedCount,
            handoverCount,
            Objective,
            RecordedSolveTime ?? Stopwatch.GetElapsedTime(StartTimestamp),
            Notices)
        {
            RefusedChoices = Posed.Choices.Refused,
        };
    }
}
