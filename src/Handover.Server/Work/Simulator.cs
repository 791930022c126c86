using System.Runtime.CompilerServices;
using Handover.Core;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Reports;
using Handover.Server.Requests;
using Handover.Server.Telemetry;

namespace Handover.Server.Work;

/// <summary>
/// One reply of a simulation: a step or the summary, each in <see cref="Parts"/>, a piece of the report, or else only its
/// progress.
/// </summary>
/// <param name="Recording">With the summary, if the run was recorded for a report.</param>
internal sealed record SimulationReply(
    double FractionDone, byte[][]? Result = null, byte[][]? Summary = null, string? Report = null, byte[]? Recording = null)
{
    /// <summary>As a SimulateResponse.</summary>
    public EncodedReply Encode() => this switch
    {
        { Result: { } result } => EncodedReply.Of(result).Within(V1.SimulateResponse.ResultFieldNumber),
        { Summary: { } summary } => EncodedReply.Of(summary).Within(V1.SimulateResponse.SummaryFieldNumber),
        { Report: { } piece } => EncodedReply.Of(new V1.SimulateResponse { Report = piece }),
        _ => EncodedReply.Of(new V1.SimulateResponse { Progress = new() { FractionDone = FractionDone } }),
    };
}

/// <summary>Runs simulations in this process.</summary>
internal sealed class Simulator(Limits limits, MemoryBudget budget, Metrics metrics) : ISweepLanes
{
    // Besides those that wait, one is being made, and one is being sent and has a copy in the transport's buffers.
    public const int RepliesUnderWay = OwnThread.BufferedCount + 3;

    public IEnumerable<SweepLane> Open() => Enumerable.Repeat<SweepLane>(SimulateAsync, Environment.ProcessorCount);

    public IAsyncEnumerable<SimulationReply> SimulateAsync(V1.SimulateRequest request, CancellationToken cancellation) =>
        SimulateAsync(request, request.IncludeReport ? 1 : 0, cancellation);

    /// <param name="reportedRunCount">As for a <see cref="SweepLane"/>.</param>
    public async IAsyncEnumerable<SimulationReply> SimulateAsync(
        V1.SimulateRequest request, int reportedRunCount, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var detail = (DecisionDetail)Check.Known("decisions", request.Decisions);
        var connectionCount = SweepReader.ConnectionTerminalCount(request.SummaryOptions);
        var replyCount = detail == DecisionDetail.None ? 0 : RepliesUnderWay;
        using var memory = new Admission(budget, "the simulation", size => MemoryEstimate.Simulation(size, replyCount));
        memory.Expect(request.Scenario, limits);
        var scenario = await OwnThread.RunAsync(
            () => memory.Admit(ScenarioReader.Read(request.Scenario, limits, memory.Foresee)), cancellation);
        using var recorder = reportedRunCount > 0 ? new Recorder(scenario, reportedRunCount, budget) : null;
        var simulation = new Simulation(scenario, Workers.All, connectionCount);
        SimulationReply? last = null;
        await foreach (var reply in OwnThread.StreamAsync(Results, () => new(simulation.FractionDone), cancellation))
        {
            yield return reply;
        }

        yield return last!;

        IEnumerable<SimulationReply> Results(CancellationToken stop)
        {
            foreach (var step in recorder?.Steps(simulation, detail, stop) ?? simulation.Steps(detail, stop))
            {
                metrics.Count(step, isLive: false);
                if (detail == DecisionDetail.All || step.Decisions.Count > 0)
                {
                    yield return new(simulation.FractionDone, Result: Reply.Of(step, scenario.Constellation));
                }
            }

            var summary = simulation.Summarize();
            var recording = recorder?.Finish(summary, request.Scenario, stop);
            foreach (var piece in request.IncludeReport ? ReportPage.OfSimulation(scenario.Policy, recording!) : [])
            {
                yield return new(FractionDone: 1, Report: piece);
            }

            last = new(FractionDone: 1, Summary: SummaryReply.Of(summary, request.SummaryOptions), Recording: recording);
        }
    }
}
