using System.Buffers;
using System.Globalization;
using System.Text;
using Handover.Formats.Tables;

namespace Handover.Cli.Output;

/// <summary>Writes UTF-8 CSV by the million rows. The general formatting of a double would take most of the time.</summary>
internal sealed class CsvWriter(Stream stream)
{
    private const int ChunkSize = 1 << 16;
    private const int LongestNumber = 40;

    private readonly ArrayBufferWriter<byte> buffer = new(2 * ChunkSize);
    private bool inRow;

    public void Header(string names) => Word(names).EndRow();

    /// <summary>Users' text, which is escaped.</summary>
    public CsvWriter Text(string text) => Word(CsvCell.Escape(text));

    /// <summary>Our own text, which needs no escaping.</summary>
    public CsvWriter Word(string word)
    {
        BeginCell();
        buffer.Advance(Encoding.UTF8.GetBytes(word, buffer.GetSpan(Encoding.UTF8.GetMaxByteCount(word.Length))));
        return this;
    }

    /// <summary>With four decimals; null is an empty cell.</summary>
    public CsvWriter Number(double? number) => Fixed(number, 10_000);

    /// <summary>With seven decimals, which in degrees is a centimetre.</summary>
    public CsvWriter FineNumber(double number) => Fixed(number, 10_000_000);

    public void EndRow()
    {
        Put('\n');
        inRow = false;
        if (buffer.WrittenCount >= ChunkSize)
        {
            Flush();
        }
    }

    public void Flush()
    {
        stream.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }

    private CsvWriter Fixed(double? number, long scale)
    {
        if (number is not { } value || !(Math.Abs(value) * scale < 1e18))
        {
            return Word(number?.ToString(CultureInfo.InvariantCulture) ?? "");
        }

        BeginCell();
        var scaled = (long)Math.Round(value * scale);
        var (whole, fraction) = Math.DivRem(Math.Abs(scaled), scale);
        var span = buffer.GetSpan(LongestNumber);
        span[0] = (byte)'-';
        var length = scaled < 0 ? 1 : 0;
        whole.TryFormat(span[length..], out var digits, provider: CultureInfo.InvariantCulture);
        length += digits;

        // The leading 1 keeps the fraction's zeros, and then gives way to the point.
        (scale + fraction).TryFormat(span[length..], out digits, provider: CultureInfo.InvariantCulture);
        span[length] = (byte)'.';
        buffer.Advance(length + digits);
        return this;
    }

    private void BeginCell()
    {
        if (inRow)
        {
            Put(',');
        }

        inRow = true;
    }

    private void Put(char ascii)
    {
        buffer.GetSpan(1)[0] = (byte)ascii;
        buffer.Advance(1);
    }
}
