using System.Diagnostics.Metrics;
using Grpc.Core;
using Handover.Core.Runs;
using Handover.Server.Gateway;
using Handover.Server.Memory;
using Handover.Server.Work;

namespace Handover.Server.Telemetry;

/// <summary>What the server measures about itself. No label holds a user's text, so their number stays small.</summary>
internal sealed class Metrics
{
    public const string MeterName = "Handover";

    private readonly Histogram<double> stepTime;
    private readonly Counter<long> handovers;
    private readonly Counter<long> outage;
    private readonly Counter<long> refusals;

    public Metrics(IMeterFactory meters, RunQuota runs, SolveQuota solves, WatcherQuota watchers, MemoryBudget memory)
    {
        var meter = meters.Create(MeterName);
        var buckets = new InstrumentAdvice<double> { HistogramBucketBoundaries = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] };
        stepTime = meter.CreateHistogram("handover.step.duration", "s", "How long a step took to decide.", advice: buckets);
        handovers = meter.CreateCounter<long>("handover.handovers", description: "Handovers decided.");
        outage = meter.CreateCounter<long>("handover.outage", description: "Unserved terminal-steps.");
        refusals = meter.CreateCounter<long>("handover.refusals", description: "Calls that ended with an error, by status code.");
        meter.CreateObservableGauge("handover.live_runs", () => runs.Count, description: "Live runs in this process.");
        meter.CreateObservableGauge("handover.watchers", () => watchers.Count, description: "Calls of WatchRun under way.");
        meter.CreateObservableGauge(
            "handover.solves", () => solves.Count, description: "Solves and long live steps under way.");
        meter.CreateObservableGauge(
            "handover.memory_budget", () => memory.TotalBytes, "By", "What calls and runs may reserve.");
        meter.CreateObservableGauge("handover.memory_reserved", () => memory.ReservedBytes, "By", "What they have reserved.");
        meter.CreateObservableGauge("handover.working_set", () => Environment.WorkingSet, "By", "The process's resident memory, managed and native.");
        meter.CreateObservableGauge("handover.managed_heap", () => GC.GetGCMemoryInfo(GCKind.Any).HeapSizeBytes, "By", "The managed heap at the last collection.");
    }

    public void Count(StepResult step, bool isLive)
    {
        var kind = KeyValuePair.Create<string, object?>("kind", isLive ? "live" : "simulation");
        stepTime.Record(step.SolveTime.TotalSeconds, kind);
        handovers.Add(step.HandoverCount, kind);
        outage.Add(step.OutageCount, kind);
    }

    public void CountRefusal(StatusCode code) => refusals.Add(1, KeyValuePair.Create<string, object?>("code", JsonReply.NameOf(code)));
}
