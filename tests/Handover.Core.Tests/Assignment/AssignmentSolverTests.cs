using Google.OrTools.Graph;
using Handover.Core.Assignment;

namespace Handover.Core.Tests.Assignment;

/// <summary>Random problems with no geometry in them, and with whole costs that tie often, against OR-Tools.</summary>
public sealed class AssignmentSolverTests
{
    private const int ColumnCount = 60;

    [Theory]
    [InlineData(12, 3000)]
    [InlineData(150, 400)]
    [InlineData(2500, 16)]
    public void One_solver_finds_the_optimum_of_problem_after_problem(int mostRows, int problemCount)
    {
        var solver = new AssignmentSolver(new(2));
        for (var seed = 0; seed < problemCount; seed++)
        {
            var problem = new RandomProblem(new(seed), mostRows);

            var columns = solver.Solve(problem, Cases.Cancellation).ToArray();

            var served = problem.Rows.ToArray().Where(row => columns[row] != AssignmentProblem.None).ToList();
            Assert.All(served.CountBy(row => columns[row]), load => Assert.InRange(load.Value, 1, problem.Capacities[load.Key]));
            var cost = served.Sum(row => problem.WeightedCost(row, problem.Arcs[row].Single(arc => arc.Column == columns[row])));
            Assert.Equal((seed, Optimum(problem)), (seed, (served.Count, cost)));
        }
    }

    private static (int ServedCount, long Cost) Optimum(RandomProblem problem)
    {
        using var flow = new MinCostFlow();
        foreach (var row in problem.Rows.Span)
        {
            flow.SetNodeSupply(ColumnCount + row, 1);
            Array.ForEach(problem.Arcs[row], arc => flow.AddArcWithCapacityAndUnitCost(ColumnCount + row, arc.Column, 1, problem.WeightedCost(row, arc)));
        }

        for (var column = 0; column < ColumnCount; column++)
        {
            flow.SetNodeSupply(column, -problem.Capacities[column]);
        }

        Assert.Equal(MinCostFlowBase.Status.OPTIMAL, flow.SolveMaxFlowWithMinCost());
        return ((int)flow.MaximumFlow(), flow.OptimalCost());
    }

    private sealed class RandomProblem : AssignmentProblem
    {
        private readonly int[] priorities;

        public RandomProblem(Random random, int mostRows)
        {
            var rowCount = random.Next(mostRows / 2, mostRows + 1);
            var usedColumns = Math.Clamp(rowCount / 2, 3, ColumnCount);
            var classCount = random.Next(1, 4);
            var costRange = random.GetItems([1, 3, 1000], 1)[0];
            var mostPlaces = 2 + random.Next(4 * rowCount / usedColumns);
            int[] rows = [.. Enumerable.Range(0, rowCount)];
            random.Shuffle(rows);
            Rows = rows;
            Capacities = [.. Enumerable.Range(0, ColumnCount).Select(_ => random.Next(mostPlaces))];
            priorities = Array.ConvertAll(rows, _ => random.Next(classCount));
            Arcs = Array.ConvertAll(rows, _ => ArcsNear(random.Next(usedColumns)));
            Holdings = Array.ConvertAll(Arcs, HoldingOf);

            Arc[] ArcsNear(int column) =>
            [
                .. Enumerable.Range(0, random.Next(7)).Select(_ => Math.Min(usedColumns - 1, column + random.Next(6))).Distinct()
                    .Select(near => new Arc(near, random.Next(-costRange, costRange + 1))),
            ];

            // None, one that says nothing, or one with a true reservation price.
            Holding HoldingOf(Arc[] arcs) => arcs.Length == 0 || random.Next(4) == 0
                ? new(None, -1)
                : new(arcs[0].Column, random.Next(3) == 0 ? -1 : arcs[1..].Select(arc => arc.Cost).Append(0).Min() - arcs[0].Cost);
        }

        public Arc[][] Arcs { get; }

        public override ReadOnlyMemory<int> Rows { get; }

        public override ReadOnlyMemory<Holding> Holdings { get; }

        public override int[] Capacities { get; }

        // A class outweighs any sum of costs.
        public long WeightedCost(int row, Arc arc) => (long)arc.Cost - priorities[row] * 100_000_000L;

        public override int PriorityOf(int row) => priorities[row];

        public override ArraySegment<Arc> ArcsOf(int row, ArcStore.Writer writer)
        {
            var arcs = writer.Take(Arcs[row].Length);
            Arcs[row].CopyTo(arcs.AsSpan());
            return arcs;
        }
    }
}
