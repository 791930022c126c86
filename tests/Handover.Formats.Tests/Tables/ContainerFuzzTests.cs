using System.IO.Compression;
using System.Text;
using Handover.Formats.Tables;

namespace Handover.Formats.Tests.Tables;

/// <summary>Whatever is done to a file, it gives valid rows or a clear refusal, in little memory.</summary>
public sealed class ContainerFuzzTests
{
    private const long MaxAllocatedBytes = 64 << 20;

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds)
        ? rounds
        : 25;

    [Fact]
    public void Damaged_text_of_every_layout()
    {
        var files = Directory.GetFiles(Repository.PathOf("tests/Support/Files"))
            .Where(path => !path.Contains(".right.", StringComparison.Ordinal));
        var written = ExportTests.Sites.Concat(ExportTests.Fixes).Select(row => Encoding.UTF8.GetBytes(row.Data));
        var random = new Random(13);

        foreach (var sample in files.Order().Where(path => Path.GetFileName(path) != "index.json")
            .Select(File.ReadAllBytes).Concat(written))
        {
            Repeat(Rounds, () => Damage.To(sample, random));
        }
    }

    [Theory]
    [InlineData("xlsx-sites.xlsx")]
    [InlineData("xlsx-track.xlsx")]
    public void Damaged_parts_of_a_workbook(string name)
    {
        using var workbook = ZipFile.OpenRead(Repository.PathOf($"tests/Support/Files/{name}"));
        var parts = workbook.Entries.Select(entry =>
            (Name: entry.FullName, Text: new StreamReader(entry.Open()).ReadToEnd())).ToList();
        var sheet = parts.FindIndex(part => part.Name.Contains("worksheets/", StringComparison.Ordinal));
        var random = new Random(5);

        Repeat(4 * Rounds, () =>
        {
            var victim = random.Next(2) == 0 ? sheet : random.Next(parts.Count);
            return Zip(parts.Select((part, i) =>
                (part.Name, i == victim ? Damage.To(part.Text, random) : Encoding.UTF8.GetBytes(part.Text))));
        });
        foreach (var corner in (string[])["XFD1048576", "A2000000000", "ZZZZZZ3"])
        {
            var row = $"<row r=\"{corner.TrimStart("ADFXZ".ToCharArray())}\"><c "
                + $"r=\"{corner}\"><v>1</v></c></row></sheetData>";
            Repeat(1, () =>
                Zip(parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Text.Replace("</sheetData>", row))))));
        }
    }

    [Fact]
    public void A_damaged_archive_never_gives_other_rows()
    {
        var packed = Zip([("sites.csv", "id,lat,lon\nalpha,12.345,67.891\nbeta,-23.456,78.912\n"u8.ToArray())]);

        for (var bit = 0; bit < 8 * packed.Length; bit += 3)
        {
            var damaged = packed.ToArray();
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            try
            {
                Assert.Equal([12.345, -23.456],
                    TableReader.ReadTerminals(damaged).Rows.Select(row => row[Quantity.LatitudeDeg]));
            }
            catch (UnreadableInputException e)
            {
                Assert.Matches("^(line [0-9]+|the file)", e.Message);
            }
        }
    }

    [Fact]
    public void A_sparse_list_cannot_grow_out_of_proportion() => Repeat(1, () =>
        Encoding.UTF8.GetBytes($"[{{\"lat\":1,{string.Join(',', Enumerable.Range(0, 1500).Select(i => $"\"{i}\":1"))}}}{string.Concat(Enumerable.Repeat(",{}", 20_000))}]"));

    private static void Repeat(int rounds, Func<byte[]> make)
    {
        for (var round = 0; round < rounds; round++)
        {
            var bytes = make();
            Check(() => TableReader.ReadTerminals(bytes));
            Check(() => TableReader.ReadTracks(bytes));
            Check(() => TableReader.ReadChanges(bytes));
        }
    }

    private static void Check(Func<Table> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            Assert.All(read().Rows, row => Assert.True(row.Id.Length > 0 && Math.Abs(row[Quantity.LatitudeDeg] ?? 0) <= 90));
        }
        catch (UnreadableInputException e)
        {
            Assert.Matches("^((line|row) [0-9]+|the file|the columns?|found no column|this is not valid JSON)", e.Message);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MaxAllocatedBytes);
    }

    private static byte[] Zip(IEnumerable<(string Name, byte[] Content)> files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }
}
