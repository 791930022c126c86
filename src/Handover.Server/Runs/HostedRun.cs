using System.Security.Cryptography;
using Google.Protobuf;
using Grpc.Core;
using Handover.Core;
using Handover.Core.Orbits;
using Handover.Core.Policies;
using Handover.Core.Runs;
using Handover.Server.Memory;
using Handover.Server.Replies;
using Handover.Server.Requests;

namespace Handover.Server.Runs;

/// <summary>Where a stored run stood. None of it is read before the run's memory is reserved.</summary>
/// <param name="OrbitSteps">As <see cref="FreshOrbits.StepsInUse"/> gave them.</param>
internal sealed record SavedRun(
    Func<Scenario, RunState> State,
    IEnumerable<RecentReply> Replies,
    IReadOnlyList<string> SatelliteIds,
    IEnumerable<V1.Step> OrbitSteps);

/// <summary>
/// A run of Core in the API's terms: sequence numbers, checked steps, replies that can be had again, and the memory that
/// is reserved for it until it is disposed of.
/// </summary>
internal sealed class HostedRun : IDisposable
{
    private readonly string runId;
    private readonly byte[] requestDigest;
    private readonly Admission memory;
    private readonly RecentReplies replies = new();
    private readonly LookAlikeWatch lookAlikes = new();

    // The last step, until its reply is made. If memory runs out in making it, the next call makes it.
    private (byte[] Digest, StepResult Result)? unanswered;

    /// <param name="saved">Null for a run that is new.</param>
    public HostedRun(
        V1.CreateRunRequest request, string incarnation, MemoryBudget budget, Limits limits, SavedRun? saved = null)
    {
        runId = request.RunId;
        Incarnation = incarnation;
        memory = new(budget, "the run", MemoryEstimate.LiveRun);
        try
        {
            memory.Expect(request.Scenario, limits);
            requestDigest = Digest(request.Scenario ?? new());
            var scenario = memory.Admit(ScenarioOf(request, limits));
            Orbits = new(scenario.Constellation);
            Run = saved is null ? Start(scenario) : Resume(scenario, saved, limits);
            foreach (var reply in saved?.Replies ?? [])
            {
                replies.Add(reply);
            }
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    public Run Run { get; }

    public FreshOrbits Orbits { get; private set; }

    public string Incarnation { get; }

    public ScenarioSize Size => memory.Size;

    public RecentReplies Replies
    {
        get
        {
            Answer();
            return replies;
        }
    }

    public static string NewIncarnation() => Guid.NewGuid().ToString("N");

    public bool WasMadeBy(V1.CreateRunRequest request) => Digest(request.Scenario ?? new()).SequenceEqual(requestDigest);

    public V1.Run Describe(Limits limits) => new()
    {
        RunId = runId,
        Incarnation = Incarnation,
        StartTime = Reply.Time(Run.Scenario.Start),
        LastSequence = Run.StepCount,
        LastTime = Run.LastTime is { } time ? Reply.Time(time) : null,
        TerminalCount = Run.TerminalCount,
        SatelliteCount = Run.Constellation.Count,
        IdleTimeoutS = limits.IdleTimeoutS,
        Notices = { Reply.Of(Run.Scenario.Notices) },
    };

    /// <summary>Without what only its lease knows.</summary>
    public V1.ListedRun List() => new()
    {
        RunId = runId,
        Incarnation = Incarnation,
        Policy = (V1.Policy)Run.Scenario.Policy,
        StartTime = Reply.Time(Run.Scenario.Start),
        LastSequence = Run.StepCount,
        LastTime = Run.LastTime is { } time ? Reply.Time(time) : null,
        TerminalCount = Run.TerminalCount,
        SatelliteCount = Run.Constellation.Count,
    };

    /// <summary>The reply that a step had before; null if it is the next step.</summary>
    public byte[][]? Recall(V1.Step step)
    {
        var next = Run.StepCount + 1;
        if (step.Sequence == 0 || step.Sequence == next)
        {
            return null;
        }

        var earlier = Replies.All.FirstOrDefault(reply => reply.Sequence == step.Sequence);
        if (earlier is not null && earlier.StepDigest.SequenceEqual(Digest(step)))
        {
            return earlier.Result;
        }

        var fault = earlier is null ? "" : "a different step was taken under that number, and ";
        throw new Refusal(
            StatusCode.FailedPrecondition, "step.sequence", $"is {step.Sequence}, but {fault}the run's next is {next}");
    }

    /// <summary>Checks a step and takes it. If that fails or is cancelled, the run is as it was.</summary>
    public StepResult Take(V1.Step step, Limits limits, CancellationToken cancellation) => Take(
        step,
        limits,
        (changes, detail, _) => ChoiceReader.Obeying(step, () => Run.Step(changes.Time, [changes], detail, cancellation)));

    /// <summary>Checks a step and decides it, but leaves the run as it is.</summary>
    /// <returns>A PreviewStepResponse, in <see cref="Parts"/>.</returns>
    public byte[][] Preview(V1.PreviewStepRequest request, MemoryBudget budget, Limits limits, CancellationToken cancellation)
    {
        var step = request.Step;
        var options = ChoiceReader.OptionsOf(request);
        var next = Run.StepCount + 1;
        if (step.Sequence != 0 && step.Sequence != next)
        {
            throw new Refusal(StatusCode.FailedPrecondition, "step.sequence", $"is {step.Sequence}, but the run's next is {next}");
        }

        var sizeBefore = memory.Size;
        try
        {
            var (changes, orbits, notices) = Admit(step, limits);
            using var listed = budget.ForMessage("the preview", MemoryEstimate.Preview(memory.Size, options.CandidateCount));
            var preview = ChoiceReader.Obeying(step, () => Run.Preview(changes, DetailOf(step), options, cancellation));
            preview = preview with { Result = WithNotices(preview.Result, notices) };
            return new PreviewReply(preview, orbits.Constellation).Encode(request.AsColumns);
        }
        finally
        {
            memory.Size = sizeBefore;
        }
    }

    /// <summary>Takes a stored step again.</summary>
    /// <param name="recordedIn">Takes the constellation that the step had, with any satellites that it brought.</param>
    public void Replay(V1.Step step, Limits limits, Func<Constellation, RecordedStep> recordedIn) =>
        Take(step, limits, (changes, detail, constellation) => Run.Replay(changes, detail, recordedIn(constellation)));

    /// <summary>Makes the last step's reply, if it has none yet.</summary>
    public void Answer()
    {
        if (unanswered is var (digest, result))
        {
            replies.Add(new(result.Sequence, digest, Reply.Of(result, Run.Constellation)));
            unanswered = null;
        }
    }

    public void Dispose() => memory.Dispose();

    private Scenario ScenarioOf(V1.CreateRunRequest request, Limits limits)
    {
        var scenario = ScenarioReader.ReadUnscheduled(
            request.Scenario, limits, "a live run takes its changes in its steps", memory.Foresee);
        return scenario.Policy == PolicyKind.Planned
            ? throw Refusal.Invalid(
                "scenario.policy", "is planned, which must know the whole run in advance; a live run can use look-ahead")
            : scenario;
    }

    // A step that left its number to the server is the same step when it comes again with that number.
    private static byte[] Digest(V1.Step step)
    {
        var sequence = step.Sequence;
        step.Sequence = 0;
        var digest = Digest((IMessage)step);
        step.Sequence = sequence;
        return digest;
    }

    private static byte[] Digest(IMessage message)
    {
        using var hash = SHA256.Create();
        using var sink = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        message.WriteTo(sink);
        sink.FlushFinalBlock();
        return hash.Hash!;
    }

    private static DecisionDetail DetailOf(V1.Step step) => step.IncludeUnchanged ? DecisionDetail.All : DecisionDetail.Changes;

    private static StepResult WithNotices(StepResult result, IReadOnlyList<Notice> ofReading) =>
        ofReading.Count == 0 ? result : result with { Notices = [.. ofReading, .. result.Notices] };

    private Run Start(Scenario scenario)
    {
        foreach (var terminal in scenario.Initial.Terminals)
        {
            lookAlikes.Add(terminal.Id);
        }

        return new(scenario, Workers.All);
    }

    private Run Resume(Scenario scenario, SavedRun saved, Limits limits)
    {
        var admitted = memory.Size;
        foreach (var step in saved.OrbitSteps)
        {
            memory.Size = admitted.WithFiles(step);
            Orbits = Orbits.After(step.ElementFiles, Check.Time("time", step.Time)!.Value, limits).Orbits;
            admitted = admitted.WithOrbits(Orbits.Constellation, Orbits.FileBytes);
        }

        memory.Size = admitted;
        Orbits = Orbits.InOrder(saved.SatelliteIds) ?? throw new Refusal(
            StatusCode.DataLoss, "the run was stored with other satellites than this server finds in its files");
        var state = saved.State(scenario);
        var terminals = Admitted(state.Terminals, scenario);
        return Run.Resume(scenario, state with { Terminals = terminals, Constellation = Orbits.Constellation }, Workers.All);
    }

    private StepResult Take(V1.Step step, Limits limits, Func<TimedChanges, DecisionDetail, Constellation, StepResult> decide)
    {
        Answer();
        var sizeBefore = memory.Size;
        try
        {
            var (changes, orbits, notices) = Admit(step, limits);
            var digest = Digest(step);
            var result = decide(changes, DetailOf(step), orbits.Constellation);
            Orbits = orbits;
            unanswered = (digest, WithNotices(result, notices));
            lookAlikes.Follow(changes.Changes);
            return result;
        }
        catch
        {
            memory.Size = sizeBefore;
            throw;
        }
    }

    // Reads a step, and reserves the memory of the run as the step would leave it.
    private CheckedStep Admit(V1.Step step, Limits limits)
    {
        var size = memory.Size;
        memory.Size = step.ElementFiles.Count > 0 ? size.WithFiles(step) : size;
        var read = Check.In("step", () => Read(step, limits));
        size = read.Orbits == Orbits ? size : size.WithOrbits(read.Orbits.Constellation, read.Orbits.FileBytes);
        memory.Size = size.After(read.Changes.Changes, Run.Has);
        return read;
    }

    private CheckedStep Read(V1.Step step, Limits limits)
    {
        var (time, field) = Check.When(step.Time, step.HasElapsedS, step.ElapsedS, Run.Scenario.Start);
        if (Run.LastTime is { } last && time <= last)
        {
            throw Refusal.Invalid(
                field,
                $"is at {Timeline.ToText(time)}; it must be later than the last step, which was at {Timeline.ToText(last)}");
        }

        var (orbits, fresh, notices) = Orbits.After(step.ElementFiles, time, limits);
        var reader = new ChangesReader(orbits.Constellation, IsPresent, limits);
        var changes = reader.Read(step.Terminals, step.RemovedTerminalIds, step.Satellites, Run.TerminalCount) with
        {
            Gateways = GatewayReader.ReadChanges(step.Gateways, Run.Scenario.Gateways),
        };
        var lookAlike = lookAlikes.Check(changes.Terminals.Select(terminal => terminal.Id), IsPresent);
        changes = ChoiceReader.Read(step, changes, orbits.Constellation, IsPresent);
        return new(new(time, changes with { Orbits = fresh }), orbits, lookAlike is null ? notices : [.. notices, lookAlike]);
    }

    private bool IsPresent(string terminalId) => Run.Has(terminalId) == true;

    private IEnumerable<SavedTerminal> Admitted(IEnumerable<SavedTerminal> terminals, Scenario scenario)
    {
        memory.Size = memory.Size.Emptied();
        foreach (var saved in terminals)
        {
            var (id, _, observer, _) = saved.Terminal;
            var size = memory.Size.Joined(id, observer.Mask == scenario.Mask ? null : observer.Mask, observer.Horizon);
            memory.Size = saved.IsPresent ? size : size.Left(1);
            if (saved.IsPresent)
            {
                lookAlikes.Add(id);
            }

            yield return saved;
        }
    }

    /// <param name="Orbits">The run's, after the step.</param>
    /// <param name="Notices">Those of reading it.</param>
    private sealed record CheckedStep(TimedChanges Changes, FreshOrbits Orbits, IReadOnlyList<Notice> Notices);
}
