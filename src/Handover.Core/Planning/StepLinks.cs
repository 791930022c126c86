using Handover.Core.Candidates;

namespace Handover.Core.Planning;

/// <summary>
/// Who could use which satellite in one step. Terminals are numbered from 0. Its memory serves step after step.
/// </summary>
internal sealed class StepLinks(Workers workers)
{
    /// <summary>The row of a terminal that is not in the run. It has no links.</summary>
    public const int Absent = -1;

    private const int TerminalsPerRange = 128;

    private int[]?[] satellites = [];
    private int[] counts = [];
    private int[] priorities = [];

    public int TerminalCount { get; private set; }

    public ReadOnlySpan<int> this[int terminal] => satellites[terminal].AsSpan(0, counts[terminal]);

    public int PriorityOf(int terminal) => priorities[terminal];

    /// <summary>Lists just what a step would be offered.</summary>
    /// <param name="rows">By terminal.</param>
    public void Survey(LinkFinder finder, int[] rows, CancellationToken cancellation)
    {
        TerminalCount = rows.Length;
        Column.Reserve(ref satellites, rows.Length);
        Column.Reserve(ref counts, rows.Length);
        Column.Reserve(ref priorities, rows.Length);
        Array.Clear(counts);
        workers.ForRanges(rows.Length, TerminalsPerRange, SurveyRange, cancellation);

        void SurveyRange(int start, int end)
        {
            for (var terminal = start; terminal < end; terminal++)
            {
                if (rows[terminal] == Absent)
                {
                    continue;
                }

                var links = finder.Find(rows[terminal], withTimeLeft: false);
                var list = satellites[terminal] ?? [];
                Column.Reserve(ref list, links.Count);
                Array.Copy(links.Satellites, list, links.Count);
                satellites[terminal] = list;
                counts[terminal] = links.Count;
                priorities[terminal] = finder.Terminals[rows[terminal]].Priority;
            }
        }
    }

    /// <summary>Keeps only the links that another instant has too.</summary>
    public void IntersectWith(StepLinks other, CancellationToken cancellation)
    {
        workers.ForRanges(TerminalCount, TerminalsPerRange, IntersectRange, cancellation);

        void IntersectRange(int start, int end)
        {
            for (var terminal = start; terminal < end; terminal++)
            {
                var count = 0;
                foreach (var satellite in this[terminal])
                {
                    satellites[terminal]![count] = satellite;
                    count += other[terminal].Contains(satellite) ? 1 : 0;
                }

                counts[terminal] = count;
            }
        }
    }
}
