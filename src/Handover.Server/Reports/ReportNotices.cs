namespace Handover.Server.Reports;

/// <summary>As many notices as a person would read.</summary>
internal static class ReportNotices
{
    private const int MostOfAKind = 3;
    private const int MostLetters = 1000;

    /// <summary>For each kind, its first few messages and how many more there are.</summary>
    public static object[] Of(IEnumerable<V1.Notice> notices) =>
    [
        .. from notice in notices.DistinctBy(notice => notice.Message)
           group WithoutFolder(notice) by notice.Kind into kind
           select new
           {
               Kind = ReportText.Of(kind.Key),
               Messages = kind.Take(MostOfAKind).Select(message => ReportText.Cut(message, MostLetters)).ToList(),
               MoreCount = Math.Max(0, kind.Count() - MostOfAKind),
           },
    ];

    // A report is passed on, and its author's folders are nobody's concern.
    private static string WithoutFolder(V1.Notice notice) => notice.File.Length == 0
        ? notice.Message
        : notice.Message.Replace(notice.File, ReportText.FileName(notice.File), StringComparison.Ordinal);
}
