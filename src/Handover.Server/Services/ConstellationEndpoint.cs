using Google.Protobuf.Reflection;
using Grpc.Core;
using Handover.Core.Design;
using Handover.Core.Orbits;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Requests;
using Handover.Server.Work;
using static Handover.V1.ConstellationService;

namespace Handover.Server.Services;

[BindServiceMethod(typeof(ConstellationEndpoint), nameof(BindService))]
internal sealed class ConstellationEndpoint(Solver solver, MemoryBudget budget, Limits limits) : ConstellationServiceBase
{
    private const int PositionsPerMessage = 16_384;

    public static ServiceDescriptor Descriptor => V1.ConstellationService.Descriptor;

    public static void BindService(ServiceBinderBase binder, ConstellationServiceBase service) =>
        V1.ConstellationService.BindService(new GuardingBinder(binder), service);

    public override Task<V1.DesignConstellationResponse> DesignConstellation(V1.DesignConstellationRequest request, ServerCallContext context) =>
        solver.SolveAsync(() => Design(DesignReader.Read(request, limits), context.CancellationToken), context);

    public override Task<V1.DescribeConstellationResponse> DescribeConstellation(V1.DescribeConstellationRequest request, ServerCallContext context) =>
        solver.SolveAsync(() => Describe(request.Scenario), context);

    public override Task ListPositions(V1.ListPositionsRequest request, IServerStreamWriter<V1.ListPositionsResponse> responseStream, ServerCallContext context) =>
        solver.SendAsync(_ => Positions(request), responseStream, context);

    private V1.DesignConstellationResponse Design(DesignGoal goal, CancellationToken cancellation)
    {
        using var memory = budget.ForWork("the design");
        memory.Resize(MemoryEstimate.Design);
        try
        {
            return Reply.Of(Designer.Design(goal, cancellation));
        }
        catch (DesignTooLargeException e)
        {
            throw new Refusal(StatusCode.ResourceExhausted, e.Message);
        }
    }

    private V1.DescribeConstellationResponse Describe(V1.Scenario? given)
    {
        using var memory = solver.Expect(given, MemoryEstimate.Description);
        var (scenario, loaded) = ScenarioReader.Load(given, limits);
        memory.Admit(scenario);
        var watch = new OrbitWatch(scenario.Constellation);
        return new()
        {
            SatelliteCount = scenario.Constellation.Count,
            RecordCount = loaded.RecordCount,
            SkippedCount = loaded.SkippedCount,
            StartTime = Reply.Time(scenario.Start),
            PeriodS = scenario.Constellation.PeriodS,
            Tables = { loaded.Tables },
            Columns = { loaded.Columns },
            Satellites = { scenario.Constellation.Satellites.Select(Reply.Of) },
            Notices = { Reply.Of([.. loaded.Notices, .. watch.Check(scenario.Start), .. watch.Check(Timeline.Round(scenario.Start + scenario.DurationS))]) },
        };
    }

    private IEnumerable<V1.ListPositionsResponse> Positions(V1.ListPositionsRequest request)
    {
        using var memory = solver.Expect(request.Scenario, MemoryEstimate.Positions);
        var (scenario, loaded) = ScenarioReader.Load(request.Scenario, limits);
        memory.Admit(scenario);
        var all = scenario.Constellation;
        var asked = Check.Each("satellite_ids", request.SatelliteIds, id => all.Satellites[ChangesReader.SatelliteOf(all, "", id)]);
        var listed = asked.Length == 0 ? all : new([.. asked.Distinct()]);
        var watch = new OrbitWatch(listed);
        Ephemeris[] ephemerides = [.. listed.Satellites.Select(satellite => new Ephemeris(satellite.Orbit))];
        for (var step = 0L; step < scenario.StepCount; step++)
        {
            var time = scenario.TimeOfStep(step);
            var response = new V1.ListPositionsResponse { Time = Reply.Time(time), Notices = { Reply.Of([.. step == 0 ? loaded.Notices : [], .. watch.Check(time)]) } };
            foreach (var (satellite, ephemeris) in listed.Satellites.Zip(ephemerides))
            {
                if (response.Positions.Count == PositionsPerMessage)
                {
                    yield return response;
                    response = new() { Time = response.Time };
                }

                // The position is the orbit's own. Only the velocity comes from its polynomial.
                if (satellite.Orbit.Locate(time, out var positionKm) == OrbitFault.None)
                {
                    ephemeris.StateAt(time, out var state);
                    response.Positions.Add(Reply.Of(satellite, state with { PositionKm = positionKm }));
                }
            }

            yield return response;
        }
    }
}
