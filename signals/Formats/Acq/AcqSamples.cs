using System.IO.Compression;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Acq;

/// <summary>Gives the bytes of each channel of an AcqKnowledge file.</summary>
internal static class AcqSamples
{
    private const int LongestLabel = 1024, SizesBytes = 16;

    /// <summary>At each tick, every channel that is due and has samples left stores one.</summary>
    public static byte[][] Deinterleave(FieldReader reader, AcqChannel[] channels)
    {
        var stored = reader.Take(channels.Sum(channel => channel.Bytes)).Span;
        var bytes = Array.ConvertAll(channels, channel => new byte[channel.Bytes]);
        var done = new int[channels.Length];
        var unfinished = Enumerable.Range(0, channels.Length).Where(c => channels[c].Count > 0).ToList();
        Predicate<int> isFinished = c => done[c] == channels[c].Count;
        for (var (tick, next) = (0L, long.MaxValue); unfinished.Count > 0; (tick, next) = (next, long.MaxValue))
        {
            foreach (var c in unfinished)
            {
                var (size, divider) = (channels[c].SampleBytes, (long)channels[c].Divider);
                if (done[c] * divider == tick)
                {
                    stored[..size].CopyTo(bytes[c].AsSpan(done[c]++ * size));
                    stored = stored[size..];
                }

                next = Math.Min(next, done[c] * divider);
            }

            unfinished.RemoveAll(isFinished);
        }

        return bytes;
    }

    /// <summary>Each channel is one zlib stream, somewhere behind the markers and the journal.</summary>
    public static byte[][] Inflate(SourceFile file, FieldReader reader, AcqChannel[] channels, ByteOrder order)
    {
        file.CheckGrowth(channels.Sum(channel => channel.Bytes));
        return Array.ConvertAll(channels, channel =>
        {
            var packed = channel.Count > 0 ? NextStream(reader, order) : null;
            var bytes = packed is null
                ? []
                : Gzip.Inflate(file, () => new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress));
            return bytes?.Length == channel.Bytes ? bytes : throw reader.Damaged("a compressed channel has the wrong length");
        });
    }

    // What lies between the streams differs with every version, but each stream follows the same four sizes: of a name, of a
    // unit, and of the samples unpacked and packed. Then come the name, the unit and zlib's two checked bytes.
    private static byte[] NextStream(FieldReader reader, ByteOrder order)
    {
        for (; reader.Remaining > SizesBytes; reader.Skip(1))
        {
            var rest = reader.Rest;
            var (name, unit, packed) = (order.UInt32(rest), order.UInt32(rest[4..]), order.UInt32(rest[12..]));
            var start = SizesBytes + (long)name + unit;
            if (name <= LongestLabel && unit <= LongestLabel && order.UInt32(rest[8..]) > 0 && packed > 2 &&
                start + packed <= rest.Length && rest[(int)start..] is [0x78, var flags, ..] && (0x7800 + flags) % 31 == 0)
            {
                return reader.Skip(start).Take(packed).ToArray();
            }
        }

        throw reader.Damaged("a compressed channel is not there");
    }
}
