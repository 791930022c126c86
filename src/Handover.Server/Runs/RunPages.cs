using Handover.Server.Requests;

namespace Handover.Server.Runs;

/// <summary>Serves ListRuns. A page's token is its last id, so runs that come and go shift no other from its page.</summary>
internal static class RunPages
{
    private const int DefaultSize = 100;
    private const int MaxSize = 1000;
    private const string TokenPrefix = "after:";

    public static async Task<V1.ListRunsResponse> GetAsync(
        IRunHost runs, string owner, V1.ListRunsRequest request, CancellationToken cancellation)
    {
        var size = Check.Count("page_size", request.PageSize != 0, request.PageSize, 1, MaxSize) ?? DefaultSize;
        var lastId = LastIdIn(request.PageToken);
        var ids = (await runs.ListIdsAsync(owner, cancellation))
            .Where(id => string.CompareOrdinal(id, lastId) > 0)
            .Order(StringComparer.Ordinal)
            .ToList();

        // A run may have gone since its id was listed.
        var found = await Task.WhenAll(ids.Take(size).Select(id => runs.FindAsync(new(owner, id))));
        return new()
        {
            Runs = { found.OfType<V1.ListedRun>() },
            NextPageToken = ids.Count > size ? TokenPrefix + ids[size - 1] : "",
        };
    }

    private static string LastIdIn(string token) => token switch
    {
        "" => "",
        _ when token.StartsWith(TokenPrefix, StringComparison.Ordinal) => token[TokenPrefix.Length..],
        _ => throw Refusal.Invalid("page_token", $"is {Refusal.Quote(token)}; it must be the next_page_token of a reply"),
    };
}
