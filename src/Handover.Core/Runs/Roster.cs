using Handover.Core.Candidates;

namespace Handover.Core.Runs;

/// <summary>
/// The terminals in a run, as columns, with the map from id to row. The row of one that has left is used again.
/// A <see cref="Draft"/> changes nothing that the run can see until it is committed.
/// </summary>
internal sealed class Roster(Scenario scenario)
{
    private readonly SiteMaker maker = new(scenario);
    private readonly List<int> freeRows = [];
    private Dictionary<string, int> rowOfId = [];
    private string[] ids = [];
    private long[] joinNumbers = [];
    private Site[] sites = [];
    private int[] order = [];
    private int rowCount;
    private long joinCount;

    // The latest draft's: the rows that it changes, their new sites, and for each row its place in that list, from 1.
    private readonly List<int> changedRows = [];
    private Site[] changedSites = [];
    private int[] changeOfRow = [];

    public int Count => rowOfId.Count;

    /// <summary>In the order in which the terminals first joined.</summary>
    public ReadOnlyMemory<int> Rows => order.AsMemory(0, Count);

    public bool Contains(string id) => rowOfId.ContainsKey(id);

    public int? RowOf(string id) => rowOfId.TryGetValue(id, out var row) ? row : null;

    /// <summary>This and <see cref="JoinNumberOf"/> also know the rows of the latest draft.</summary>
    public string IdOf(int row) => ids[row];

    public long JoinNumberOf(int row) => joinNumbers[row];

    public ref readonly Site SiteOf(int row) => ref sites[row];

    /// <summary>Starts the next draft, which ends the use of any before it.</summary>
    /// <param name="formerJoinNumber">Of an id that has been in the run and left it.</param>
    public Draft Begin(Func<string, long?> formerJoinNumber)
    {
        changedRows.ForEach(row => changeOfRow[row] = 0);
        changedRows.Clear();
        return new(this, formerJoinNumber);
    }

    /// <summary>
    /// The changes of one step. A terminal that joins is written into a free row, and any other beside its own.
    /// </summary>
    internal sealed class Draft(Roster roster, Func<string, long?> formerJoinNumber)
    {
        private readonly Dictionary<string, int> joined = [];
        private readonly HashSet<int> absent = [];
        private int rowCount = roster.rowCount;
        private int freeCount = roster.freeRows.Count;
        private long joinCount = roster.joinCount;
        private int[] order = [];
        private int count;

        /// <summary>
        /// The rows that were in the run and are no longer, in the order of joining. <see cref="Close"/> lists them.
        /// </summary>
        public List<int> Leavers { get; } = [];

        /// <summary>The rows of terminals that come back to the run.</summary>
        public List<int> Rejoiners { get; } = [];

        /// <summary>Makes room for some changes at once, if they are the first of all, and so all join.</summary>
        public void Expect(int changeCount)
        {
            if (rowCount == 0)
            {
                joined.EnsureCapacity(changeCount);
                Reserve(changeCount);
            }
        }

        /// <summary>The row of a terminal that is in the run, or was when the draft began.</summary>
        public int? RowOf(string id) =>
            roster.rowOfId.TryGetValue(id, out var row) || joined.TryGetValue(id, out row) ? row : null;

        public int PresentRowOf(string id) => RowOf(id) is { } row && !absent.Contains(row)
            ? row
            : throw new ArgumentException($"\"{id}\" is not in the run.", nameof(id));

        public void Remove(string id) =>
            absent.Add(RowOf(id) ?? throw new ArgumentException($"\"{id}\" is not in the run.", nameof(id)));

        /// <summary>Returns the terminal's site as it is then.</summary>
        public ref readonly Site Change(TerminalChange change, double time)
        {
            if (RowOf(change.Id) is not { } row)
            {
                return ref Join(change.Id, roster.maker.Joining(change, time), formerJoinNumber(change.Id));
            }

            ref var site = ref DraftSiteOf(row);
            site = absent.Remove(row) ? roster.maker.Joining(change, time) : roster.maker.After(site, change, time);
            return ref site;
        }

        /// <summary>Adds a terminal of a saved run, and returns its row.</summary>
        public int Restore(Terminal terminal)
        {
            Join(terminal.Id, roster.maker.Of(terminal), null);
            return joined[terminal.Id];
        }

        /// <summary>Counts a saved terminal that has left, and returns its join number.</summary>
        public long SkipJoinNumber() => joinCount++;

        /// <summary>Ends the changes, and sets aside all the memory that committing them needs.</summary>
        public Terminals Close()
        {
            foreach (var row in absent)
            {
                // One that joins and leaves between two steps was never there.
                if (joined.Remove(roster.ids[row]))
                {
                    Rejoiners.Remove(row);
                }
                else
                {
                    Leavers.Add(row);
                }
            }

            Leavers.Sort(ByJoining);
            PutInOrder();
            roster.freeRows.EnsureCapacity(freeCount + absent.Count);
            roster.rowOfId.EnsureCapacity(roster.Count > 0 ? count : 0);
            return new(
                order.AsMemory(0, count),
                rowCount,
                roster.joinNumbers,
                roster.sites,
                roster.changeOfRow,
                roster.changedSites);
        }

        public void Commit()
        {
            foreach (var (index, row) in roster.changedRows.Index())
            {
                roster.sites[row] = roster.changedSites[index];
            }

            Leavers.ForEach(row => roster.rowOfId.Remove(roster.ids[row]));
            roster.freeRows.RemoveRange(freeCount, roster.freeRows.Count - freeCount);
            foreach (var row in absent)
            {
                roster.ids[row] = "";
                roster.sites[row] = default;
                roster.freeRows.Add(row);
            }

            if (roster.Count == 0)
            {
                roster.rowOfId = joined;
            }
            else
            {
                foreach (var (id, row) in joined)
                {
                    roster.rowOfId.Add(id, row);
                }
            }

            roster.order = order;
            roster.rowCount = rowCount;
            roster.joinCount = joinCount;
        }

        private int ByJoining(int row, int other) => roster.joinNumbers[row].CompareTo(roster.joinNumbers[other]);

        private ref Site Join(string id, scoped in Site site, long? joinNumber)
        {
            var row = freeCount > 0 ? roster.freeRows[--freeCount] : rowCount++;
            Reserve(rowCount);
            joined.Add(id, row);
            roster.ids[row] = id;
            roster.joinNumbers[row] = joinNumber ?? joinCount++;
            roster.sites[row] = site;
            if (joinNumber is not null)
            {
                Rejoiners.Add(row);
            }

            return ref roster.sites[row];
        }

        private void Reserve(int length)
        {
            if (roster.changeOfRow.Length < length)
            {
                Column.Reserve(ref roster.ids, length, "");
                Column.Reserve(ref roster.joinNumbers, length);
                Column.Reserve(ref roster.sites, length);
                Column.Reserve(ref roster.changeOfRow, length);
            }
        }

        private ref Site DraftSiteOf(int row)
        {
            if (roster.changeOfRow[row] == 0)
            {
                Column.Reserve(ref roster.changedSites, roster.changedRows.Count + 1);
                roster.changedSites[roster.changedRows.Count] = roster.sites[row];
                roster.changedRows.Add(row);
                roster.changeOfRow[row] = roster.changedRows.Count;
            }

            return ref roster.changedSites[roster.changeOfRow[row] - 1];
        }

        // Merges the joiners into those that stay.
        private void PutInOrder()
        {
            count = roster.Count - Leavers.Count + joined.Count;
            if (Leavers.Count + joined.Count == 0)
            {
                order = roster.order;
                return;
            }

            int[] joiners = [.. joined.Values];
            Array.Sort(Array.ConvertAll(joiners, row => roster.joinNumbers[row]), joiners);
            order = new int[count];
            var length = 0;
            var nextLeaver = 0;
            var nextJoiner = 0;
            foreach (var row in roster.Rows.Span)
            {
                while (nextJoiner < joiners.Length && ByJoining(joiners[nextJoiner], row) < 0)
                {
                    order[length++] = joiners[nextJoiner++];
                }

                if (nextLeaver < Leavers.Count && Leavers[nextLeaver] == row)
                {
                    nextLeaver++;
                }
                else
                {
                    order[length++] = row;
                }
            }

            joiners.AsSpan(nextJoiner).CopyTo(order.AsSpan(length));
        }
    }
}
