using System.IO.Compression;
using System.IO.Hashing;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Unpacks into memory, so that no copy of a patient's data is ever on disk.</summary>
internal static class Gzip
{
    private const string Ending = ".gz";
    private const int TrailerBytes = 8;

    public static bool Begins(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, 8, < 32, ..];

    /// <summary>The path that a file has once it is unpacked.</summary>
    public static string Unzipped(string path) => path.EndsWith(Ending, StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>The content of a gzip file; null if it is damaged, or only begins as one by chance.</summary>
    public static byte[]? Unpack(SourceFile file)
    {
        if (file.Length < TrailerBytes ||
            Inflate(file, () => new GZipStream(file.Rewind(), CompressionMode.Decompress, leaveOpen: true)) is not { } content)
        {
            return null;
        }

        // GZipStream takes a file that is cut short for a whole one. The trailer describes the last of what may be many members.
        var trailer = new FieldReader(file, file.Read(file.Length - TrailerBytes, TrailerBytes, "its end"), "its end");
        var (checksum, size) = (trailer.UInt32(), trailer.UInt32());
        return size <= content.Length && Crc32.HashToUInt32(content.AsSpan(^(int)size)) == checksum ? content : null;
    }

    /// <summary>All that a decompressor gives; null if its data are corrupt. It is measured before memory is taken.</summary>
    public static byte[]? Inflate(SourceFile file, Func<Stream> open)
    {
        try
        {
            var content = GC.AllocateUninitializedArray<byte>(Measure(file, open));
            using var stream = open();
            stream.ReadExactly(content);
            return content;
        }
        catch (InvalidDataException)
        {
            return null;
        }
        catch (IOException error)
        {
            throw file.Error("Reading failed while it was unpacked. Did the file change, or its drive go away?", error);
        }
    }

    private static int Measure(SourceFile file, Func<Stream> open)
    {
        using var stream = open();
        var (buffer, length) = (new byte[1 << 16], 0L);
        while (stream.Read(buffer) is > 0 and var count)
        {
            file.CheckGrowth(length += count);
        }

        return (int)length;
    }
}
