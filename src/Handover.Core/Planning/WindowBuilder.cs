using System.Runtime.InteropServices;
using Handover.Core.Assignment;

namespace Handover.Core.Planning;

/// <summary>
/// Gathers steps into spans, keeping only the choices that some <see cref="LargestAssignment"/> takes. So priorities and
/// served counts become local rules, and nothing after this class knows of them.
/// </summary>
internal sealed class WindowBuilder(int satelliteCount, Workers workers)
{
    // Spans and cells take some 50 bytes each.
    private const long MostSpansAndCells = 8_000_000;
    private const int FewestSteps = 16;

    private readonly AssignmentSolver solver = new(workers);
    private readonly List<SpanLog> terminals = [];
    private readonly List<Visit>?[] visits = new List<Visit>?[satelliteCount];
    private readonly bool[] inView = new bool[satelliteCount];
    private long cellCount;

    /// <summary>The first step that has not been forgotten.</summary>
    public int First { get; private set; }

    public int End { get; private set; }

    public int StepCount => End - First;

    /// <summary>Whether its window would take as much memory as one should.</summary>
    public bool IsFull => StepCount >= FewestSteps
        && (terminals.Sum(log => (long)log.Count) + cellCount >= MostSpansAndCells
            || terminals.Exists(log => log.Count + satelliteCount >= Router.MaxSpanCount));

    /// <summary>Adds the next step, and returns one assignment for it that serves as many as can be served.</summary>
    /// <param name="links">It may have more terminals than the step before, but not fewer.</param>
    /// <param name="guess">
    /// A satellite (or none) for each terminal. The nearer it is to such an assignment, the less work is left.
    /// </param>
    public int[] Add(StepLinks links, int[] capacities, int[] guess, CancellationToken cancellation)
    {
        var (satellites, scarcities) = solver.ServeMost(new ServiceProblem(links, capacities, guess), cancellation);
        while (terminals.Count < links.TerminalCount)
        {
            terminals.Add(SpanLog.Of(StepCount > 0 ? [new(Leg.NoSatellite, 0, StepCount)] : [], First, End));
        }

        Array.Clear(inView);
        workers.ForRanges(terminals.Count, 256, AddRange, cancellation);
        for (var satellite = 0; satellite < satelliteCount; satellite++)
        {
            if (inView[satellite])
            {
                AddCell(satellite, new(capacities[satellite], MustFill: scarcities[satellite] != LargestAssignment.Plentiful));
            }
        }

        End++;
        return satellites[..links.TerminalCount].ToArray();

        void AddRange(int start, int end)
        {
            List<int> choices = [];
            for (var terminal = start; terminal < end; terminal++)
            {
                ListChoices(links[terminal], links.PriorityOf(terminal), capacities, scarcities, choices);
                terminals[terminal].Add(CollectionsMarshal.AsSpan(choices), satelliteCount);
            }
        }
    }

    public void ForgetBefore(int step)
    {
        First = step;
        terminals.ForEach(log => log.ForgetBefore(step));
        cellCount = 0;
        foreach (var own in visits.OfType<List<Visit>>())
        {
            own.RemoveAll(visit => visit.End <= step);
            if (own is [var earliest, ..] && earliest.First < step)
            {
                own[0] = earliest with { First = step, Quotas = earliest.Quotas[(step - earliest.First)..] };
            }

            cellCount += own.Sum(visit => visit.Quotas.Count);
        }
    }

    /// <summary>The steps that it holds, numbered from 0.</summary>
    public Window ToWindow(CancellationToken cancellation)
    {
        var quotas = new Quota[cellCount];
        List<CellSpan> cells = [];
        var cell = 0;
        foreach (var visit in visits.SelectMany(own => own ?? []))
        {
            visit.Offset = cell - (visit.First - First);
            visit.Quotas.CopyTo(quotas, cell);
            cells.Add(new(visit.Satellite, visit.First - First, visit.End - First, visit.Offset));
            cell += visit.Quotas.Count;
        }

        var spans = new CellSpan[terminals.Count][];
        var outages = new Leg[terminals.Count][];
        workers.ForRanges(terminals.Count, 128, ListRange, cancellation);
        return new(StepCount, satelliteCount, spans, outages, quotas, [.. cells]);

        void ListRange(int start, int end)
        {
            for (var terminal = start; terminal < end; terminal++)
            {
                var all = terminals[terminal].From(First);
                spans[terminal] = Array.ConvertAll(Array.FindAll(all, span => span.Satellite != Leg.NoSatellite), Locate);
                outages[terminal] = Array.FindAll(all, span => span.Satellite == Leg.NoSatellite);
            }
        }
    }

    private CellSpan Locate(Leg span)
    {
        var own = visits[span.Satellite]!;
        var index = 0;
        while (own[index].End < First + span.End)
        {
            index++;
        }

        return new(span.Satellite, span.First, span.End, own[index].Offset);
    }

    private void AddCell(int satellite, Quota quota)
    {
        var own = visits[satellite] ??= [];
        if (own is not [.., var last] || last.End < End)
        {
            own.Add(new(satellite, End, []));
        }

        own[^1].Quotas.Add(quota);
        cellCount++;
    }

    // The least scarce of a terminal's satellites, and none if it may go unserved.
    private void ListChoices(
        ReadOnlySpan<int> satellites, int priority, int[] capacities, int[] scarcities, List<int> choices)
    {
        var least = int.MaxValue;
        foreach (var satellite in satellites)
        {
            least = capacities[satellite] > 0 ? Math.Min(least, scarcities[satellite]) : least;
        }

        choices.Clear();
        if (least >= priority)
        {
            choices.Add(Leg.NoSatellite);
        }

        foreach (var satellite in least <= priority ? satellites : [])
        {
            if (capacities[satellite] > 0 && scarcities[satellite] == least)
            {
                choices.Add(satellite);

                // Threads that only read a flag do not take its memory from each other.
                if (!inView[satellite])
                {
                    inView[satellite] = true;
                }
            }
        }
    }

    /// <summary>Consecutive steps in each of which some terminal could use a satellite.</summary>
    private sealed record Visit(int Satellite, int First, List<Quota> Quotas)
    {
        public int End => First + Quotas.Count;

        /// <summary>The <see cref="CellSpan.Offset"/> of its spans in the latest window.</summary>
        public int Offset { get; set; }
    }

    /// <summary>One step with no costs.</summary>
    private sealed class ServiceProblem(StepLinks links, int[] capacities, int[] guess) : AssignmentProblem
    {
        public override ReadOnlyMemory<int> Rows { get; } = Enumerable.Range(0, links.TerminalCount).ToArray();

        public override ReadOnlyMemory<Holding> Holdings { get; } =
            guess.Select((satellite, terminal) => new Holding(links[terminal].Contains(satellite) ? satellite : None, 0))
                .ToArray();

        public override int[] Capacities => capacities;

        public override int PriorityOf(int row) => links.PriorityOf(row);

        public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
        {
            var satellites = links[row];
            var arcs = writer.Take(satellites.Length);
            for (var i = 0; i < satellites.Length; i++)
            {
                arcs[i] = new(satellites[i], 0);
            }

            return arcs;
        }
    }
}
