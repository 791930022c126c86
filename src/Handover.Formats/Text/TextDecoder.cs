using System.Text;
using System.Text.Unicode;

namespace Handover.Formats.Text;

/// <param name="Text">Every line end is <c>\n</c>; byte-order marks and padding are gone.</param>
/// <param name="Warning">Set when the encoding is in doubt. The caller must pass it on to the user.</param>
public sealed record DecodedText(string Text, string? Warning);

/// <summary>The one place where a file's bytes become text.</summary>
public static class TextDecoder
{
    private const char CtrlZ = '\u001A';
    private const string SaveAsText = "save it as UTF-8 text (from a spreadsheet, as \"CSV UTF-8\")";

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly Encoding Utf32BigEndian = new UTF32Encoding(bigEndian: true, byteOrderMark: true);

    // UTF-32 is first because its little-endian mark begins with UTF-16's.
    private static readonly Encoding[] MarkedEncodings =
        [Encoding.UTF32, Utf32BigEndian, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF8];

    private static readonly (byte[] Signature, string Description)[] BinaryFormats =
    [
        ([0x50, 0x4B, 0x03, 0x04], $"a zip archive or an .xlsx or .ods workbook; unpack it, or {SaveAsText}"),
        ([0xD0, 0xCF, 0x11, 0xE0], $"an .xls workbook or another Office document; {SaveAsText}"),
        ([0x1F, 0x8B], "compressed with gzip; unpack it first"),
        ([0xFD, 0x37, 0x7A, 0x58, 0x5A], "compressed with xz; unpack it first"),
        ([0x28, 0xB5, 0x2F, 0xFD], "compressed with Zstandard; unpack it first"),
        ([.. "%PDF-"u8], $"a PDF document; copy the data out of it and {SaveAsText}"),
        ([.. @"{\rtf"u8], $"a rich-text (RTF) document; {SaveAsText}"),
    ];

    /// <param name="encodingName">A name such as <c>shift_jis</c>, or a code page's number. It overrides what the bytes suggest.</param>
    /// <exception cref="UnreadableInputException">The bytes are not text, or not text in the named encoding.</exception>
    public static DecodedText Decode(ReadOnlySpan<byte> bytes, string? encodingName = null)
    {
        RefuseBinaryFormats(bytes);
        var marked = FindMarkedEncoding(bytes);
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        var decoded = string.IsNullOrWhiteSpace(encodingName)
            ? DecodeUnnamed(bytes, marked ?? FindWideEncoding(bytes) ?? Encoding.UTF8)
            : DecodeNamed(bytes, encodingName.Trim(), marked);
        RefuseControlCharacters(decoded.Text);
        return decoded with { Text = CodeFence.Remove(decoded.Text) };
    }

    private static DecodedText DecodeUnnamed(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        if (encoding != Encoding.UTF8 || Utf8.IsValid(bytes))
        {
            return new(ReadStrictly(bytes, encoding), null);
        }

        var text = Read(bytes, Windows1252);
        var line = LineAt(text, text.AsSpan().IndexOfAnyExceptInRange('\0', '\u007F'));
        return new(text, $"line {line} has characters outside ASCII and the file is not UTF-8, so the code page Windows-1252 was assumed; "
            + "if names look wrong, save the file as UTF-8");
    }

    private static DecodedText DecodeNamed(ReadOnlySpan<byte> bytes, string name, Encoding? marked)
    {
        var named = FindEncoding(name);

        // "utf-16" and "utf-32" leave the byte order to the mark.
        if (marked is not null && marked.WebName.StartsWith(named.WebName, StringComparison.Ordinal))
        {
            return new(ReadStrictly(bytes, marked), null);
        }

        var warning = marked is null ? null : $"the file was read as {named.WebName}, as asked, but is marked as {marked.WebName}";
        return new(ReadStrictly(bytes, named), warning);
    }

    private static Encoding FindEncoding(string name)
    {
        var codePages = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.ToUpperInvariant().Replace("CP", "", StringComparison.Ordinal), out var number) && number > 0
                ? codePages.GetEncoding(number) ?? Encoding.GetEncoding(number)
                : codePages.GetEncoding(name) ?? Encoding.GetEncoding(name.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new UnreadableInputException($"the encoding \"{name}\" is unknown; use a name such as utf-8, windows-1250 or shift_jis", e);
        }
    }

    private static Encoding? FindMarkedEncoding(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in MarkedEncodings)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    // Our files are largely digits and separators, whose high bytes in UTF-16 and UTF-32 are zero.
    private static Encoding? FindWideEncoding(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes.TrimEnd((byte)0);
        sample = sample[..Math.Min(sample.Length, 4096)];
        Span<int> zeros = stackalloc int[4];
        for (var i = 0; i < sample.Length; i++)
        {
            zeros[i % 4] += sample[i] == 0 ? 1 : 0;
        }

        var many = sample.Length / 16;
        return (zeros[0] > many, zeros[1] > many, zeros[2] > many, zeros[3] > many) switch
        {
            (false, true, true, true) => Encoding.UTF32,
            (true, true, true, false) => Utf32BigEndian,
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static string ReadStrictly(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        // Padding is added byte by byte, so it need not fill a whole UTF-16 or UTF-32 unit.
        var unitSize = encoding.GetByteCount("0");
        while (bytes.Length % unitSize != 0 && bytes[^1] is 0 or (byte)CtrlZ)
        {
            bytes = bytes[..^1];
        }

        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return Read(bytes, strict);
        }
        catch (DecoderFallbackException e)
        {
            var before = Read(bytes[..Math.Clamp(e.Index, 0, bytes.Length)], encoding);
            throw new UnreadableInputException(
                $"line {LineAt(before, before.Length)} is not valid {encoding.WebName}, so the file is damaged or in another encoding; {SaveAsText}", e);
        }
    }

    // Marks turn up doubled, and in the middle of joined files. CR CR LF is what a second conversion to Windows line ends leaves.
    private static string Read(ReadOnlySpan<byte> bytes, Encoding encoding) =>
        encoding.GetString(bytes)
            .TrimEnd('\0', CtrlZ)
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');

    private static void RefuseBinaryFormats(ReadOnlySpan<byte> bytes)
    {
        foreach (var (signature, description) in BinaryFormats)
        {
            if (bytes.StartsWith(signature))
            {
                throw new UnreadableInputException($"the file is {description}");
            }
        }
    }

    private static void RefuseControlCharacters(string text)
    {
        if (text.AsSpan().IndexOfAnyInRange('\0', '\b') is >= 0 and var index)
        {
            throw new UnreadableInputException($"line {LineAt(text, index)} holds binary data (byte {(int)text[index]}), not text; {SaveAsText}");
        }
    }

    private static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;
}
