using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Handover.Server.Reports;

/// <summary>
/// Numbers that are rounded to a step. In JSON it is a list: the steps per unit, and then the numbers' second differences
/// in steps, which for a smooth path are small and compress well.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed class Series
{
    private const int MostDigits = 20;

    private readonly ArrayBufferWriter<byte> text = new(32);
    private readonly int stepsPerUnit;
    private long last;
    private long slope;

    public Series(int stepsPerUnit = 1)
    {
        this.stepsPerUnit = stepsPerUnit;
        Append("["u8, stepsPerUnit);
    }

    public static Series Of(IEnumerable<double?> values, int stepsPerUnit = 1)
    {
        var series = new Series(stepsPerUnit);
        foreach (var value in values)
        {
            series.Add(value);
        }

        return series;
    }

    /// <param name="value">Null where there is none, which repeats the one before.</param>
    public void Add(double? value)
    {
        var steps = value is { } number && double.IsFinite(number) ? (long)Math.Round(number * stepsPerUnit) : last;
        Append(","u8, steps - last - slope);
        slope = steps - last;
        last = steps;
    }

    private void Append(ReadOnlySpan<byte> separator, long number)
    {
        text.Write(separator);
        Utf8Formatter.TryFormat(number, text.GetSpan(MostDigits), out var length);
        text.Advance(length);
    }

    private sealed class Converter : JsonConverter<Series>
    {
        public override Series Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Series value, JsonSerializerOptions options) =>
            writer.WriteRawValue((byte[])[.. value.text.WrittenSpan, (byte)']'], skipInputValidation: true);
    }
}
