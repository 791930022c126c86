using System.Buffers.Binary;
using System.IO.Compression;

namespace Handover.Formats;

/// <summary>Takes a file out of gzip or zip, once, and within a bound on what it may expand to.</summary>
internal static class Archive
{
    private const int Mebibyte = 1 << 20;
    private const int MaxRatio = 100;
    private const int MaxEntries = 1000;

    /// <summary>
    /// The most that a file can hold: its length or, if it is compressed, 100 times that, from 1 to 256 MiB.
    /// </summary>
    public static long MaxLength(ReadOnlySpan<byte> bytes) =>
        IsGzip(bytes) || IsZip(bytes) ? Math.Clamp((long)MaxRatio * bytes.Length, Mebibyte, 256 * Mebibyte) : bytes.Length;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 0x03, 0x04, ..];

    /// <summary>
    /// The one file inside, or else the bytes themselves. A workbook stays packed, but is held to the bound.
    /// </summary>
    public static ReadOnlySpan<byte> Unpack(ReadOnlySpan<byte> bytes) => Unpack(bytes, out _);

    public static ReadOnlySpan<byte> Unpack(ReadOnlySpan<byte> bytes, out bool isWorkbook)
    {
        isWorkbook = false;
        try
        {
            return IsGzip(bytes) ? Gunzip(bytes) : IsZip(bytes) ? Unzip(bytes, out isWorkbook) : bytes;
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new UnreadableInputException(
                $"the file is {(IsZip(bytes) ? "a zip archive" : "in gzip")}, but it is damaged, cut short or "
                    + "encrypted; unpack it first", e);
        }
    }

    /// <summary>
    /// Shows the content, or that of every file inside, a block at a time. It stops at the bound, or at damage.
    /// </summary>
    public static void Scan(ReadOnlyMemory<byte> bytes, Action<ReadOnlySpan<byte>> take)
    {
        if (!IsGzip(bytes.Span) && !IsZip(bytes.Span))
        {
            take(bytes.Span);
            return;
        }

        try
        {
            var packed = new MemoryStream(bytes.ToArray());
            using var zip = IsZip(bytes.Span) ? new ZipArchive(packed) : null;
            var room = MaxLength(bytes.Span);
            foreach (var content in zip?.Entries.Take(MaxEntries).Select(entry => entry.Open())
                ?? [new GZipStream(packed, CompressionMode.Decompress)])
            {
                room -= Copy(content, take, room);
            }
        }
        catch (Exception e) when (IsDamage(e) || e is UnreadableInputException)
        {
            // Unpacking it will say what is wrong.
        }
    }

    private static bool IsDamage(Exception e) =>
        e is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    private static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    private static ReadOnlySpan<byte> Gunzip(ReadOnlySpan<byte> bytes)
    {
        // The decoder ends without a word where a file is cut short. A further member shows whether it came to the end.
        var mark = "\0whole\0"u8;
        var packed = new MemoryStream();
        packed.Write(bytes);
        using (var writer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            writer.Write(mark);
        }

        packed.Position = 0;
        var content = new MemoryStream();
        Copy(new GZipStream(packed, CompressionMode.Decompress), content.Write, MaxLength(bytes));
        var whole = content.GetBuffer().AsSpan(0, (int)content.Length);
        return whole.EndsWith(mark) ? whole[..^mark.Length] : throw new InvalidDataException();
    }

    private static ReadOnlySpan<byte> Unzip(ReadOnlySpan<byte> bytes, out bool isWorkbook)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes.ToArray()));
        if (zip.Entries.Count > MaxEntries)
        {
            throw new UnreadableInputException(
                $"the file is a zip archive of more than {MaxEntries} files, which is the limit");
        }

        var room = MaxLength(bytes);
        isWorkbook = zip.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase));
        if (isWorkbook)
        {
            foreach (var entry in zip.Entries)
            {
                room -= Copy(entry.Open(), Stream.Null.Write, room);
            }

            return bytes;
        }

        var content = new MemoryStream();
        var chosen = OnlyFile(zip);
        Copy(chosen.Open(), content.Write, room);
        var whole = content.GetBuffer().AsSpan(0, (int)content.Length);
        return Checksum(whole) == chosen.Crc32 ? whole : throw new InvalidDataException();
    }

    private static ZipArchiveEntry OnlyFile(ZipArchive zip)
    {
        // macOS adds hidden files, and a KMZ holds pictures beside its document.
        var files = zip.Entries.Where(entry => entry.Name is [not '.', ..]).ToList();
        var documents = files.FindAll(entry => entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase));
        return (documents.Count > 0 ? documents : files) switch
        {
            [var only] => only,
            _ when files.Exists(entry => entry.Name is "content.xml" or "workbook.bin") =>
                throw new UnreadableInputException(
                    "the file is an .ods or .xlsb workbook; save it as .xlsx or as \"CSV UTF-8\""),
            var several => throw new UnreadableInputException($"the file is a zip archive of {several.Count} files "
                + $"({string.Join(", ", several.Take(3).Select(entry => Tables.Record.Quote(entry.Name)))}); unpack it, "
                + "and give one"),
        };
    }

    private static long Copy(Stream source, Action<ReadOnlySpan<byte>> take, long room)
    {
        using (source)
        {
            var buffer = new byte[1 << 14];
            var total = 0L;
            while (source.Read(buffer) is > 0 and var count)
            {
                total += count;
                if (total > room)
                {
                    throw new UnreadableInputException(
                        $"the file expands to more than {MaxRatio} times its size or to more than "
                        + "256 MiB, which are the limits; unpack it, or save it as text");
                }

                take(buffer.AsSpan(0, count));
            }

            return total;
        }
    }

    // The zip reader checks nothing, but gzip ends with the same CRC-32 and then the length.
    private static uint Checksum(ReadOnlySpan<byte> content)
    {
        var packed = new MemoryStream();
        using (var writer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            writer.Write(content);
        }

        return content.IsEmpty
            ? 0
            : BinaryPrimitives.ReadUInt32LittleEndian(packed.GetBuffer().AsSpan((int)packed.Length - 8));
    }
}
