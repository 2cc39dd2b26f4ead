using System.IO.Compression;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Acq;

/// <summary>Gives the numbers of each channel of an AcqKnowledge file, whose headers end at <c>start</c>.</summary>
internal static class AcqSamples
{
    /// <summary>What errors call the place.</summary>
    public const string Part = "its channels";

    private const int LongestLabel = 1024, SizesBytes = 16, BlockBytes = 64 << 10, PendingBytes = 8 << 10;

    /// <summary>At each tick, every channel that is due and has samples left stores one.</summary>
    public static Numbers[] Deinterleave(SourceFile file, long start, AcqChannel[] channels, ByteOrder order)
    {
        var reader = new ForwardReader(file, file.Rewind(), file.Length, Part);
        reader.Skip(start);
        var left = channels.Sum(channel => channel.Bytes);
        reader.Require(left);
        var sorted = Array.ConvertAll(channels, channel => file.Spill.NewStream(channel.Bytes));
        var pending = Array.ConvertAll(channels, channel => new byte[Math.Min(channel.Bytes, PendingBytes)]);
        var done = new int[channels.Length];
        var unfinished = Enumerable.Range(0, channels.Length).Where(c => channels[c].Count > 0).ToList();
        Predicate<int> isFinished = c => done[c] == channels[c].Count;
        Span<byte> block = new byte[Math.Min(left, BlockBytes)], held = [];
        for (var (tick, next) = (0L, long.MaxValue); unfinished.Count > 0; (tick, next) = (next, long.MaxValue))
        {
            foreach (var c in unfinished)
            {
                var (size, divider) = (channels[c].SampleBytes, (long)channels[c].Divider);
                if (done[c] * divider == tick)
                {
                    if (held.Length < size)
                    {
                        held.CopyTo(block);
                        var count = (int)Math.Min(left, block.Length - held.Length);
                        reader.Read(block.Slice(held.Length, count));
                        held = block[..(held.Length + count)];
                        left -= count;
                    }

                    var at = (int)((long)done[c]++ * size % PendingBytes);
                    held[..size].CopyTo(pending[c].AsSpan(at));
                    held = held[size..];
                    if (at + size == PendingBytes || done[c] == channels[c].Count)
                    {
                        sorted[c].Write(pending[c], 0, at + size);
                    }
                }

                next = Math.Min(next, done[c] * divider);
            }

            unfinished.RemoveAll(isFinished);
        }

        Array.ForEach(sorted, stream => stream.Position = 0);
        return [.. channels.Zip(sorted, (channel, stream) => Decode(file, channel, stream.ReadExactly, order.BigEndian))];
    }

    /// <summary>Each channel is one zlib stream, somewhere behind the markers and the journal.</summary>
    public static Numbers[] Inflate(SourceFile file, long start, AcqChannel[] channels, ByteOrder order)
    {
        file.CheckGrowth(channels.Sum(channel => channel.Bytes), Limits.RecordingBytes);
        return Array.ConvertAll(channels, channel =>
        {
            var stream = file.Rewind();
            (stream.Position, start) = channel.Count > 0 ? NextStream(file, start, order) : (file.Length, start);
            using var inflated = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
            var reader = new ForwardReader(file, inflated, channel.Bytes, Part);
            var numbers = Decode(file, channel, reader.Read, bigEndian: false);
            return reader.HasSurplus ? throw reader.Damaged("a compressed channel has the wrong length") : numbers;
        });
    }

    private static Numbers Decode(SourceFile file, AcqChannel channel, Action<Span<byte>> read, bool bigEndian) =>
        (channel.IsReal ? Codecs.Float(8, bigEndian) : Codecs.Signed(2, bigEndian))!.Read(file.Spill, read, channel.Count);

    // What lies between the streams differs with every version, but each stream follows the same four sizes: of a name, of a
    // unit, and of the samples unpacked and packed. Then come the name, the unit and zlib's two checked bytes.
    private static (long Start, long End) NextStream(SourceFile file, long from, ByteOrder order)
    {
        for (; from < file.Length; from += BlockBytes)
        {
            var block = file.Read(from, Math.Min(file.Length - from, BlockBytes + SizesBytes + (2 * LongestLabel) + 2), Part);
            for (var at = 0; at < Math.Min(BlockBytes, block.Length - SizesBytes); at++)
            {
                var rest = block.AsSpan(at);
                var (name, unit, packed) = (order.UInt32(rest), order.UInt32(rest[4..]), order.UInt32(rest[12..]));
                var skip = SizesBytes + (long)name + unit;
                var start = from + at + skip;
                if (name <= LongestLabel && unit <= LongestLabel && order.UInt32(rest[8..]) > 0 && packed > 2 &&
                    start + packed <= file.Length && rest[(int)skip..] is [0x78, var flags, ..] && (0x7800 + flags) % 31 == 0)
                {
                    return (start, start + packed);
                }
            }
        }

        throw file.Error($"The file is cut short or damaged in {Part}: a compressed channel is not there.");
    }
}
