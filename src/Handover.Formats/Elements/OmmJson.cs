using System.Text;
using System.Text.Json;

namespace Handover.Formats.Elements;

/// <summary>Reads OMM as JSON. A record is any object with its keywords: alone, in an array, one to a line, or inside a wrapper.</summary>
internal static class OmmJson
{
    private static readonly JsonReaderOptions Lenient =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static void Read(string text, ReadingLog log)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        BlankNaNs(bytes);
        var reader = new Utf8JsonReader(bytes, Lenient);
        var record = new OmmRecord(log);
        var (line, counted, recordDepth) = (1, 0, 0);
        string? keyword = null;
        try
        {
            while (reader.Read())
            {
                if (keyword is not null)
                {
                    line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
                    counted = (int)reader.TokenStartIndex;
                    recordDepth = record.IsEmpty ? reader.CurrentDepth : recordDepth;
                    record.Set(line, keyword, TextOf(ref reader));
                }
                else if (reader.TokenType == JsonTokenType.EndObject && reader.CurrentDepth < recordDepth)
                {
                    record.End();
                }

                keyword = reader.TokenType == JsonTokenType.PropertyName ? OmmRecord.KeywordOf(TextOf(ref reader)) : null;
            }
        }
        catch (JsonException e)
        {
            log.BreakOff((int)e.LineNumber.GetValueOrDefault() + 1, $"the JSON is damaged or cut short at byte {e.BytePositionInLine + 1} of the line");
        }
        catch (InvalidOperationException)
        {
            log.BreakOff(bytes.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1, "the JSON has an escape for half a character");
        }
    }

    // Python writes NaN for a missing value, though JSON has no such word. An empty string takes the same room.
    private static void BlankNaNs(Span<byte> bytes)
    {
        for (; bytes.IndexOf("NaN"u8) is >= 0 and var at; bytes = bytes[(at + 3)..])
        {
            if (bytes[..at].TrimEnd((byte)' ') is [.., not (byte)'\\', (byte)'"', (byte)':'])
            {
                "\"\" "u8.CopyTo(bytes[at..]);
            }
        }
    }

    private static string TextOf(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Null ? "" : reader.ValueIsEscaped ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
}
