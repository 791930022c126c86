using System.Runtime.CompilerServices;
using Grpc.Core;
using Handover.V1;

namespace Handover.Client;

/// <summary>Carries a sweep on when the node that runs it is lost. The cluster itself makes up for the loss of any other.</summary>
internal static class Sweeps
{
    public static async IAsyncEnumerable<SweepResponse> RunAsync(
        SweepRequest request,
        int nodeCount,
        Func<SweepRequest, CancellationToken, IAsyncEnumerable<SweepResponse>> send,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        // The caller's request stays as it is, and its scenarios, which may be large, are not copied.
        var rest = new SweepRequest
        {
            Scenario = request.Scenario,
            SummaryOptions = request.SummaryOptions,
            Variants = { request.Variants },
            IncludeComparison = request.IncludeComparison,
            IncludeReport = request.IncludeReport,
            FinishedResults = { request.FinishedResults },
            InParts = true,
        };
        var finished = rest.FinishedResults.Select(result => result.Index).ToHashSet();
        var needsNewServer = request.IncludeComparison || request.Variants.Any(HasOwnScenario);
        var hasConclusion = request.IncludeComparison || request.IncludeReport;
        List<SweepResponse> conclusion = [];
        bool isLost;
        do
        {
            // The report and the comparison are held back until they are whole, since another node would start them again.
            conclusion.Clear();
            isLost = false;
            var replies = send(rest, cancellationToken).GetAsyncEnumerator(cancellationToken);
            await using (replies.ConfigureAwait(false))
            {
                while (await NextAsync(replies).ConfigureAwait(false) is { } reply)
                {
                    if (reply.HasReport || reply.Comparison is not null)
                    {
                        conclusion.Add(reply);
                    }
                    else if (reply.Result is not { } result)
                    {
                        yield return reply;
                    }
                    else if (needsNewServer && result.Provenance is null)
                    {
                        throw new RpcException(new Status(
                            StatusCode.Unimplemented, "The server is too old to compare runs or to vary these fields."));
                    }
                    else if (finished.Add(result.Index))
                    {
                        rest.FinishedResults.Add(new VariantResult { Index = result.Index, Summary = Figures(result.Summary) });
                        yield return reply;
                    }
                }
            }
        }
        while ((finished.Count < request.Variants.Count || (isLost && hasConclusion)) && --nodeCount > 0);

        foreach (var reply in conclusion)
        {
            yield return reply;
        }

        async Task<SweepResponse?> NextAsync(IAsyncEnumerator<SweepResponse> replies)
        {
            try
            {
                return await replies.MoveNextAsync().ConfigureAwait(false) ? replies.Current : null;
            }
            catch (RpcException failure) when (nodeCount > 1 && failure.IsTransient)
            {
                isLost = true;
                return null;
            }
        }
    }

    private static bool HasOwnScenario(Variant variant) => variant.Scenario is not null || variant.ResetFields.Count > 0;

    private static Summary Figures(Summary summary)
    {
        var figures = new Summary();
        foreach (var field in Summary.Descriptor.Fields.InDeclarationOrder())
        {
            if (!field.IsRepeated && (!field.HasPresence || field.Accessor.HasValue(summary)))
            {
                field.Accessor.SetValue(figures, field.Accessor.GetValue(summary));
            }
        }

        return figures;
    }
}
