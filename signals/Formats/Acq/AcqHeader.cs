using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Acq;

/// <summary>A channel of <c>Count</c> samples, one at every <c>Divider</c>th tick of the file's clock.</summary>
internal sealed record AcqChannel(string? Name, string? Unit, int Count, double Scale, double Offset, int Divider)
{
    /// <summary>Whether it holds doubles in its unit, as computed channels do, rather than 16-bit counts.</summary>
    public bool IsReal { get; init; }

    public int SampleBytes => IsReal ? 8 : 2;

    public long Bytes => (long)Count * SampleBytes;
}

/// <summary>
/// The headers of an AcqKnowledge file. BIOPAC describes them up to version 3.9; later ones only move a few fields.
/// </summary>
internal sealed record AcqHeader(int Revision, double Rate, bool IsCompressed, AcqChannel[] Channels)
{
    /// <summary>The first revision of AcqKnowledge 4.</summary>
    public const int Version4 = 61;

    private const int FirstRevision = 30, LastRevision = 255, Dividers = 38, Compression = 41;
    private const int ShortestChannel = 112, FurthestTypes = 4096;

    /// <summary>With no signature, the revision, length, number of channels and interval must all be plausible.</summary>
    public static ByteOrder? OrderOf(SourceFile file)
    {
        var order = new ByteOrder(BigEndian: file.Start is [_, _, 0, ..]);
        return file.Start is { Length: >= 24 } start && order.UInt32(start[2..]) is >= FirstRevision and <= LastRevision &&
            order.UInt32(start[6..]) is >= 24 and < 1 << 20 && order.UInt16(start[10..]) is > 0 and <= Limits.Channels &&
            Limits.IsRate(1000 / BitConverter.Int64BitsToDouble(order.Int64(start[16..])))
                ? order
                : null;
    }

    /// <summary>Reads from the start of the file, and leaves the reader behind the last header.</summary>
    public static AcqHeader Read(FieldReader reader)
    {
        var (revision, count, rate) = (reader.At(2).Int32(), reader.At(10).UInt16(), 1000 / reader.At(16).Double());
        var graph = reader.Part(reader.At(6).Int32());
        var compressed = revision >= Compression && graph.At(revision >= Version4 ? 972 : 1936).Int32() != 0;
        List<AcqChannel> channels = [];
        while (channels.Count < count)
        {
            // Each block begins with its length. From version 4.3, short ones of another kind come before the channels'.
            var block = reader.Part(Math.Max(4, reader.At(reader.Position).Int32()));
            if (block.Remaining >= ShortestChannel)
            {
                channels.Add(ReadChannel(block, revision));
            }
        }

        var foreign = reader.At(reader.Position);
        reader.Skip(revision >= Version4 ? foreign.Int32() : foreign.UInt16());
        var areReal = ReadTypes(reader, count);
        return new(revision, rate, compressed, [.. channels.Select((channel, i) => channel with { IsReal = areReal[i] })]);
    }

    private static AcqChannel ReadChannel(FieldReader block, int revision) => new(
        block.At(6).Text(40),
        block.At(68).Text(20),
        block.At(88).Int32() is >= 0 and var count ? count : throw block.Damaged("a channel has a negative length"),
        block.At(92).Double(),
        block.At(100).Double(),
        revision < Dividers ? 1 : Math.Max(1, (int)block.At(revision >= Version4 ? 152 : 250).Int16()));

    // A size and a type for each channel. Some files have bytes before them that no length accounts for.
    private static bool[] ReadTypes(FieldReader reader, int count)
    {
        for (var skipped = 0; skipped < FurthestTypes; skipped++, reader.Skip(1))
        {
            var next = reader.At(reader.Position);
            var types = Enumerable.Range(0, count).Select(_ => (Size: next.Int16(), Type: next.Int16()))
                .TakeWhile(pair => pair is (2, 2) or (8, 1)).ToArray();
            if (types.Length == count)
            {
                reader.Skip(4 * count);
                return Array.ConvertAll(types, pair => pair.Size == 8);
            }
        }

        throw reader.Damaged("the types of its channels are not where they should be");
    }
}
