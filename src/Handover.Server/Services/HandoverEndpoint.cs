using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Requests;
using Handover.Server.Runs;
using Handover.Server.Security;
using Handover.Server.Watching;
using Handover.Server.Work;
using Handover.V1;
using static Handover.V1.HandoverService;

namespace Handover.Server.Services;

[BindServiceMethod(typeof(HandoverEndpoint), nameof(BindService))]
internal sealed class HandoverEndpoint(
    IRunHost runs,
    Solver solver,
    Simulator simulator,
    Sweeper sweeper,
    Scorer scorer,
    Watchers watchers,
    Drain drain,
    TimeProvider clock)
    : HandoverServiceBase
{
    private const int MaxIdLength = 128;

    public static ServiceDescriptor Descriptor => HandoverService.Descriptor;

    public static void BindService(ServiceBinderBase binder, HandoverServiceBase service) =>
        HandoverService.BindService(new GuardingBinder(binder), service);

    public override async Task StreamHandovers(
        IAsyncStreamReader<StreamHandoversRequest> requestStream,
        IServerStreamWriter<StreamHandoversResponse> responseStream,
        ServerCallContext context)
    {
        if (!await MoveNextAsync(requestStream))
        {
            return;
        }

        // No variable here holds a request or a reply, which may be large, for longer than it takes to answer it.
        var inParts = requestStream.Current.InParts;
        using var steps = drain.ForSteps(context);
        await using var attachment = AttachmentOf(requestStream.Current, context);
        await OpenAsync(requestStream.Current.Create);
        while (await MoveNextAsync(requestStream))
        {
            await (requestStream.Current.KindCase switch
            {
                StreamHandoversRequest.KindOneofCase.Step => StepAsync(requestStream.Current.Step),
                StreamHandoversRequest.KindOneofCase.Preview => PreviewAsync(requestStream.Current.Preview),
                _ => throw Refusal.Invalid("step", "is missing; every message of a stream but the first is a step or a preview"),
            });
        }

        async Task OpenAsync(CreateRunRequest? create) =>
            await SendAsync(EncodedReply.Of(await attachment.OpenAsync(create)), StreamHandoversResponse.RunFieldNumber);

        async Task StepAsync(Step step) => await SendAsync(
            EncodedReply.Of(await attachment.StepAsync(step, steps.Token)), StreamHandoversResponse.ResultFieldNumber);

        async Task PreviewAsync(PreviewStepRequest preview) => await SendAsync(
            EncodedReply.Of(await attachment.PreviewAsync(preview, steps.Token)), StreamHandoversResponse.PreviewFieldNumber);

        Task SendAsync(EncodedReply reply, int field)
        {
            RequestMemory.Current.HoldReply(reply.Length, inParts);
            return drain.SendAsync(reply.Within(field).Messages<StreamHandoversResponse>(inParts), responseStream, context);
        }
    }

    public override async Task<CreateRunResponse> CreateRun(CreateRunRequest request, ServerCallContext context) =>
        new() { Run = await RunOf(Named(request).RunId, context).CreateAsync(request, Unary("", context.CancellationToken)) };

    public override async Task<StepRunResponse> StepRun(StepRunRequest request, ServerCallContext context)
    {
        var run = RunOf(request.RunId, context);
        var step = request.Step ?? throw Refusal.Invalid("step", "is missing");
        using var steps = drain.ForSteps(context);
        var result = await run.StepAsync(step, Unary(request.Incarnation, steps.Token));
        return Whole<StepRunResponse>(EncodedReply.Of(result).Within(StepRunResponse.ResultFieldNumber));
    }

    public override async Task<PreviewStepResponse> PreviewStep(PreviewStepRequest request, ServerCallContext context)
    {
        var run = RunOf(request.RunId, context);
        using var steps = drain.ForSteps(context);
        return Whole<PreviewStepResponse>(EncodedReply.Of(await run.PreviewAsync(request, Unary(request.Incarnation, steps.Token))));
    }

    public override async Task<GetRunResponse> GetRun(GetRunRequest request, ServerCallContext context) =>
        Whole<GetRunResponse>(await ReportAsync(
            request.RunId, request.Incarnation, request.SummaryOptions, request.AssignmentOptions, context));

    public override async Task ReadRun(
        ReadRunRequest request, IServerStreamWriter<ReadRunResponse> responseStream, ServerCallContext context)
    {
        var report = await ReportAsync(
            request.RunId, request.Incarnation, request.SummaryOptions, request.AssignmentOptions, context);
        RequestMemory.Current.HoldReply(report.Length, inParts: true);
        await drain.SendAsync(report.Messages<ReadRunResponse>(inParts: true), responseStream, context);
    }

    public override Task<ListRunsResponse> ListRuns(ListRunsRequest request, ServerCallContext context) =>
        RunPages.GetAsync(runs, Gate.OwnerOf(context.GetHttpContext()), request, context.CancellationToken);

    public override Task WatchRun(
        WatchRunRequest request, IServerStreamWriter<WatchRunResponse> responseStream, ServerCallContext context)
    {
        Check.Text("incarnation", request.Incarnation, MaxIdLength, isRequired: false);
        return watchers.ServeAsync(RunOf(request.RunId, context), request, responseStream, context);
    }

    public override async Task<DeleteRunResponse> DeleteRun(DeleteRunRequest request, ServerCallContext context)
    {
        await RunOf(request.RunId, context).DeleteAsync(Unary(request.Incarnation, context.CancellationToken));
        return new();
    }

    public override Task Simulate(
        SimulateRequest request, IServerStreamWriter<SimulateResponse> responseStream, ServerCallContext context)
    {
        var replies = simulator.SimulateAsync(request, context.CancellationToken).Select(reply => reply.Encode());
        return SolveAsync(replies, request.InParts, responseStream, context);
    }

    public override Task Sweep(SweepRequest request, IServerStreamWriter<SweepResponse> responseStream, ServerCallContext context) =>
        SolveAsync(sweeper.SweepAsync(request, context.CancellationToken), request.InParts, responseStream, context);

    public override Task ScoreSchedule(
        ScoreScheduleRequest request, IServerStreamWriter<ScoreScheduleResponse> responseStream, ServerCallContext context) =>
        SolveAsync(scorer.ScoreAsync(request, context.CancellationToken), request.InParts, responseStream, context);

    private static CreateRunRequest Named(CreateRunRequest request)
    {
        request.RunId = request.RunId.Length > 0 ? request.RunId : Guid.NewGuid().ToString("N");
        return request;
    }

    private static T Whole<T>(EncodedReply reply)
        where T : IMessage, new()
    {
        RequestMemory.Current.HoldReply(reply.Length, inParts: false);
        return reply.Whole<T>();
    }

    private static Caller Unary(string incarnation, CancellationToken cancellation) =>
        new(Check.Text("incarnation", incarnation, MaxIdLength, isRequired: false), null, cancellation);

    private Task SolveAsync<T>(
        IAsyncEnumerable<EncodedReply> replies, bool inParts, IServerStreamWriter<T> responses, ServerCallContext context)
        where T : IMessage, new() =>
            solver.SendAsync(replies.SelectMany(reply => reply.Messages<T>(inParts)), responses, context);

    private Attachment AttachmentOf(StreamHandoversRequest first, ServerCallContext context)
    {
        var attach = first.Create is { } create
            ? new() { RunId = Named(create).RunId, WriterId = create.WriterId }
            : first.Attach ?? throw Refusal.Invalid("", "a stream's first message must hold create or attach");
        var writerId = Check.Text("writer_id", attach.WriterId, MaxIdLength, isRequired: false);
        var caller = Unary(attach.Incarnation, context.CancellationToken) with
        {
            Writer = new(Guid.NewGuid().ToString("N"), writerId),
        };
        return new(RunOf(attach.RunId, context), caller, clock);
    }

    // GetRunResponse and ReadRunResponse number their fields alike.
    private async Task<EncodedReply> ReportAsync(
        string runId, string incarnation, SummaryOptions? options, AssignmentOptions? assignment, ServerCallContext context)
    {
        if (SweepReader.ConnectionTerminalCount(options) > 0)
        {
            throw Refusal.Invalid(
                "summary_options.connection_terminal_count",
                "is for simulations; a live run's connections are in its decisions");
        }

        var caller = Unary(incarnation, context.CancellationToken);
        var report = await RunOf(runId, context).GetAsync(options, Watchers.Checked(assignment), caller);
        var reply = EncodedReply.Of(report.Run).Within(GetRunResponse.RunFieldNumber)
            .With(EncodedReply.Of(report.Summary).Within(GetRunResponse.SummaryFieldNumber));
        return report.Assignment is { } parts
            ? reply.With(EncodedReply.Of(parts).Within(GetRunResponse.AssignmentFieldNumber))
            : reply;
    }

    private IRunKeeper RunOf(string runId, ServerCallContext context) =>
        Check.Text("run_id", runId, MaxIdLength).All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-')
            ? runs[new(Gate.OwnerOf(context.GetHttpContext()), runId)]
            : throw Refusal.Invalid("run_id", $"is {Refusal.Quote(runId)}; it may hold only A-Z, a-z, 0-9, \".\", \"_\" and \"-\"");

    // A stream may last for ever, so a server that is stopping ends it between two steps, and the client carries on elsewhere.
    private Task<bool> MoveNextAsync(IAsyncStreamReader<StreamHandoversRequest> requests)
    {
        RequestMemory.Current.Release();
        return requests.MoveNext(drain.Begun);
    }
}
