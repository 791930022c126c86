using System.Diagnostics;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Handover.Core;
using Handover.Core.Runs;
using Handover.Core.Visibility;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Requests;
using Handover.Server.Work;
using static Handover.V1.VisibilityService;

namespace Handover.Server.Services;

[BindServiceMethod(typeof(VisibilityEndpoint), nameof(BindService))]
internal sealed class VisibilityEndpoint(Solver solver, Limits limits) : VisibilityServiceBase
{
    // Some hundred kilobytes, well within the 4 MB that a client takes by default.
    private const int ItemsPerMessage = 2048;

    public static ServiceDescriptor Descriptor => V1.VisibilityService.Descriptor;

    public static void BindService(ServiceBinderBase binder, VisibilityServiceBase service) =>
        V1.VisibilityService.BindService(new GuardingBinder(binder), service);

    public override Task ListPasses(V1.ListPassesRequest request, IServerStreamWriter<V1.ListPassesResponse> responseStream, ServerCallContext context) =>
        solver.SendAsync(stop => Passes(request, stop), responseStream, context);

    public override Task ListLinks(V1.ListLinksRequest request, IServerStreamWriter<V1.ListLinksResponse> responseStream, ServerCallContext context) =>
        solver.SendAsync(stop => Links(request, stop), responseStream, context);

    private IEnumerable<V1.ListPassesResponse> Passes(V1.ListPassesRequest request, CancellationToken stop)
    {
        using var memory = solver.Expect(request.Scenario, MemoryEstimate.Passes);
        var scenario = ScenarioReader.ReadUnscheduled(
            request.Scenario, limits, "passes are for terminals that are fixed or keep one velocity", memory.Foresee);
        memory.Admit(scenario);
        Observer[] observers = [.. scenario.Initial.Terminals.Select(terminal => Terminal.After(null, terminal, scenario.Start, scenario).Observer)];
        var outOfService = scenario.Initial.Satellites.Where(change => change.InService == false).Select(change => change.Satellite).ToHashSet();
        var response = new V1.ListPassesResponse { Notices = { Reply.Of(scenario.Notices) } };
        var sinceSent = Stopwatch.StartNew();
        foreach (var batch in new PassFinder(scenario.Constellation, observers, Workers.All).Search(scenario.Start, scenario.Start + scenario.DurationS, stop))
        {
            response.Notices.Add(Reply.Of(batch.Notices));
            foreach (var pass in batch.Passes.Where(pass => !outOfService.Contains(pass.Satellite)))
            {
                if (response.Passes.Count == ItemsPerMessage)
                {
                    yield return Take();
                }

                response.Passes.Add(Reply.Of(pass, scenario));
            }

            response.FractionDone = batch.FractionDone;
            if (batch.FractionDone == 1 || sinceSent.Elapsed > OwnThread.ProgressInterval)
            {
                yield return Take();
            }
        }

        V1.ListPassesResponse Take()
        {
            sinceSent.Restart();
            return Interlocked.Exchange(ref response, new() { FractionDone = response.FractionDone });
        }
    }

    private IEnumerable<V1.ListLinksResponse> Links(V1.ListLinksRequest request, CancellationToken stop)
    {
        using var memory = solver.Expect(request.Scenario, MemoryEstimate.Links);
        var (scenario, loaded) = ScenarioReader.Load(request.Scenario, limits, memory.Foresee);
        memory.Admit(scenario);
        var time = Check.Time("time", request.Time) ?? scenario.Start;
        var list = new LinkList(scenario with { Notices = loaded.Notices }, time, Workers.All);
        var notices = list.Notices;
        foreach (var links in list.Links(request.AllowedOnly, stop).Select(link => Reply.Of(link, scenario.Constellation)).Chunk(ItemsPerMessage).DefaultIfEmpty([]))
        {
            yield return new() { Time = Reply.Time(time), Links = { links }, Notices = { Reply.Of(notices) } };
            notices = [];
        }
    }
}
