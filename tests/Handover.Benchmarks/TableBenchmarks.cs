using System.Text;
using Handover.Formats.Tables;

namespace Handover.Benchmarks;

internal static class TableBenchmarks
{
    public static Task LoadAsync()
    {
        Measure("Terminals", "id,latitude_deg,longitude_deg,demand_mbps", Site, bytes => TableReader.ReadTerminals(bytes));
        Measure("Tracks of 1,000 ships", "MMSI,Timestamp,Latitude,Longitude,SOG", Fix, bytes =>
            TableReader.ReadTracks(bytes));
        return Task.CompletedTask;
    }

    private static string Site(int row) => $"site{row},{row % 1601 * 0.1 - 80:F5},{row % 3593 * 0.1 - 180:F5},{row % 500}";

    private static string Fix(int row) =>
        $"{200_000_000 + row % 1000},{new DateTime(2026, 3, 26).AddMinutes(row / 1000):s}Z,{row % 1000 * 0.05:F5},{row / 1000 * 0.004 + 1:F5},12.1";

    private static void Measure(string title, string header, Func<int, string> rowOf, Func<byte[], Table> read)
    {
        var medians = Array.ConvertAll([100_000, 1_000_000], count =>
        {
            var bytes = Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, count).Select(rowOf).Prepend(header)));
            var timings = new Timings();
            for (var round = 0; round < 7; round++)
            {
                GC.Collect();
                timings.Time(() => read(bytes));
            }

            return timings.MedianMs;
        });
        Console.WriteLine($"{title}: 100,000 rows in {medians[0]:N0} ms, 1,000,000 in {medians[1]:N0} ms; "
            + $"{medians[1] / medians[0]:F1} times");
    }
}
