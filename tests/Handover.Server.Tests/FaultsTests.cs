using Handover.Server.Services;
using Microsoft.Extensions.Logging.Abstractions;

namespace Handover.Server.Tests;

public sealed class FaultsTests
{
    private readonly Faults faults = new(drain: null!, NullLogger<Faults>.Instance);

    [Fact]
    public void A_native_library_that_does_not_load_is_named()
    {
        var failure = new TypeInitializationException("Solver", new DllNotFoundException("Unable to load libssl"));

        Assert.Contains("Unable to load libssl", faults.Explain(failure, "").Status.Detail);
    }

    [Fact]
    public void Memory_that_runs_out_on_several_threads_is_still_exhaustion()
    {
        var failure = new AggregateException(new InsufficientMemoryException(), new InsufficientMemoryException());

        Assert.Equal(StatusCode.ResourceExhausted, faults.Explain(failure, "").StatusCode);
    }
}
