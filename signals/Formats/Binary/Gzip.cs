using System.IO.Compression;
using System.IO.Hashing;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Unpacks gzip files, and the compressed data within other formats. They are measured before room is taken.</summary>
internal static class Gzip
{
    private const string Ending = ".gz";
    private const int TrailerBytes = 8;

    public static bool Begins(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, 8, < 32, ..];

    /// <summary>The path that a file has once it is unpacked.</summary>
    public static string Unzipped(string path) => path.EndsWith(Ending, StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>The content of a gzip file; null if it is damaged, or only begins as one by chance.</summary>
    public static Stream? Unpack(SourceFile file)
    {
        if (file.Length < TrailerBytes || Inflate(file, Open, Limits.RecordingBytes, file.Spill.NewStream) is not { } content)
        {
            return null;
        }

        // GZipStream takes a file that is cut short for a whole one. The trailer describes the last of what may be many members,
        // and has only the low 32 bits of its size.
        var trailer = new FieldReader(file, file.Read(file.Length - TrailerBytes, TrailerBytes, "its end"), "its end");
        var checksum = trailer.UInt32();
        for (long size = trailer.UInt32(); size <= content.Length; size += 1L << 32)
        {
            var crc = new Crc32();
            content.Position = content.Length - size;
            crc.Append(content);
            if (crc.GetCurrentHashAsUInt32() == checksum)
            {
                return content;
            }
        }

        return null;

        Stream Open() => new GZipStream(file.Rewind(), CompressionMode.Decompress, leaveOpen: true);
    }

    /// <summary>All that a decompressor gives; null if its data are corrupt.</summary>
    public static byte[]? Inflate(SourceFile file, Func<Stream> open) =>
        Inflate(file, open, Limits.UnpackedBytes, length => new MemoryStream((int)length))?.GetBuffer();

    private static T? Inflate<T>(SourceFile file, Func<Stream> open, long most, Func<long, T> room)
        where T : Stream
    {
        try
        {
            var content = room(Measure(file, open, most));
            using var stream = open();
            stream.CopyTo(content);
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

    private static long Measure(SourceFile file, Func<Stream> open, long most)
    {
        using var stream = open();
        var (buffer, length) = (new byte[1 << 16], 0L);
        while (stream.Read(buffer) is > 0 and var count)
        {
            file.CheckGrowth(length += count, most);
        }

        return length;
    }
}
