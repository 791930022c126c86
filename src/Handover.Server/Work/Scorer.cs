using System.Runtime.CompilerServices;
using Handover.Core;
using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Reports;
using Handover.Server.Requests;
using Handover.Server.Telemetry;

namespace Handover.Server.Work;

/// <summary>Scores a schedule: first our own policies, one after another, and then the schedule itself.</summary>
internal sealed class Scorer(Limits limits, MemoryBudget budget, Metrics metrics)
{
    // Planning takes about so many times as long as a run that only decides.
    private const double PlannedWeight = 10;

    /// <summary>Each reply is a ScoreScheduleResponse.</summary>
    public async IAsyncEnumerable<EncodedReply> ScoreAsync(
        V1.ScoreScheduleRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var detail = (DecisionDetail)Check.Known("decisions", request.Decisions);
        var connectionCount = SweepReader.ConnectionTerminalCount(request.SummaryOptions);
        var replyCount = detail == DecisionDetail.None ? 0 : Simulator.RepliesUnderWay;
        using var memory = new Admission(budget, "the scoring", size => MemoryEstimate.Simulation(size, replyCount));
        using var scheduleMemory = budget.ForWork("the schedule");
        memory.Expect(request.Scenario, limits);
        scheduleMemory.Resize(MemoryEstimate.Scenario(default(ScenarioSize).WithFiles(request.Schedule ?? new())));
        var schedule = await OwnThread.RunAsync(() => ScoreReader.Read(request, limits), cancellation);
        var scenario = schedule.Scenario;
        memory.Admit(scenario with { Policy = PolicyKind.Planned });
        scheduleMemory.Resize(MemoryEstimate.Schedule(schedule.Rows.Count, memory.Size.TerminalCount));

        PolicyKind[] policies = [.. new[] { PolicyKind.DemandAware, PolicyKind.Planned, scenario.Policy }.Distinct()];
        var stages = new Stages(policies.Sum(WeightOf) + 1);
        List<ReportedRun> reported = [];
        EncodedReply? last = null;
        await foreach (var reply in OwnThread.StreamAsync(Replies, () => ProgressOf(stages), cancellation))
        {
            yield return reply;
        }

        yield return last!;

        IEnumerable<EncodedReply> Replies(CancellationToken stop)
        {
            var baselines = policies.Select(policy => Baseline(scenario with { Policy = policy }, stop)).ToList();
            using var recorder = RecorderOf(scenario);
            var scoring = new Scoring(scenario, schedule.Rows, Workers.All, connectionCount);
            stages.Begin(1, () => scoring.FractionDone);
            foreach (var step in recorder?.Steps(scoring, detail, stop) ?? scoring.Steps(detail, stop))
            {
                metrics.Count(step, isLive: false);
                if (detail == DecisionDetail.All || step.Decisions.Count > 0)
                {
                    var result = EncodedReply.Of(Reply.Of(step, scenario.Constellation));
                    yield return result.Within(V1.ScoreScheduleResponse.ResultFieldNumber);
                }
            }

            var score = scoring.Summarize();
            var figures = ScoreReply.Figures(score, schedule, baselines);
            if (recorder is not null)
            {
                reported.Insert(0, new("the schedule", recorder.Finish(score.Summary, request.Scenario, stop)));
                foreach (var piece in ReportPage.OfScore(reported, figures))
                {
                    yield return EncodedReply.Of(new V1.ScoreScheduleResponse { Report = piece });
                }
            }

            last = ScoreReply.Of(figures, score, baselines, request.SummaryOptions);
        }

        V1.Summary Baseline(Scenario baseline, CancellationToken stop)
        {
            using var recorder = RecorderOf(baseline);
            var simulation = new Simulation(baseline, Workers.All);
            stages.Begin(WeightOf(baseline.Policy), () => simulation.FractionDone);
            var steps = recorder?.Steps(simulation, DecisionDetail.None, stop) ?? simulation.Steps(DecisionDetail.None, stop);
            foreach (var step in steps)
            {
                metrics.Count(step, isLive: false);
            }

            var summary = simulation.Summarize();
            if (recorder is not null)
            {
                reported.Add(new(ReportText.Of(baseline.Policy), recorder.Finish(summary, request.Scenario, stop)));
            }

            return SummaryReply.Figures(summary);
        }

        Recorder? RecorderOf(Scenario run) => request.IncludeReport ? new(run, policies.Length + 1, budget) : null;
    }

    private static double WeightOf(PolicyKind policy) => policy == PolicyKind.Planned ? PlannedWeight : 1;

    private static EncodedReply ProgressOf(Stages stages) =>
        EncodedReply.Of(new V1.ScoreScheduleResponse { Progress = new() { FractionDone = stages.FractionDone } });

    /// <summary>The progress of works that follow one another. Any thread may read it.</summary>
    private sealed class Stages(double totalWeight)
    {
        private volatile Func<double> weightDone = () => 0;
        private double begunWeight;

        public double FractionDone => weightDone() / totalWeight;

        public void Begin(double weight, Func<double> fractionDone)
        {
            var before = begunWeight;
            begunWeight += weight;
            weightDone = () => before + weight * fractionDone();
        }
    }
}
