using System.Buffers.Binary;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wav;

/// <summary>Uncompressed WAV, with its big-endian (RIFX) and 64-bit (RF64) variants. Values are the stored counts.</summary>
internal sealed class WavFormat() : RecordingFormat("wav", "WAV")
{
    private const int Pcm = 1, IeeeFloat = 3, Extensible = 0xFFFE;

    public override bool Recognises(SourceFile file) =>
        file.Start is { Length: >= 12 } start && start[8..].StartsWith("WAVE"u8) &&
        (start.StartsWith("RIFF"u8) || start.StartsWith("RIFX"u8) || start.StartsWith("RF64"u8) || start.StartsWith("BW64"u8));

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var order = new ByteOrder(BigEndian: file.Start[3] == 'X');
        var (description, data) = FindChunks(file, order);
        var (codec, channels, rate, zero) = Describe(file, order, description);

        List<string> warnings = [];
        var frameBytes = codec.BytesFor(channels);
        var frames = DataBytes(file, order, data, frameBytes, warnings) / frameBytes;
        file.CheckSize(channels, frames, frames * channels);
        var columns = codec.Split(file.Spill, file.From(data.Start, "the samples"), (int)frames, channels);
        return new(Array.ConvertAll(columns, column => new Channel(null, null, rate, column.ToSamples(baseline: zero))))
        {
            Warnings = warnings,
        };
    }

    // The size of the whole file is ignored: writers often get it wrong, and nothing depends on it.
    private static (Chunk Description, Chunk Data) FindChunks(SourceFile file, ByteOrder order)
    {
        Chunk? description = null, data = null;
        long? longSize = null;
        var chunk = ChunkAt(file, order, 12);
        for (var seen = 0; chunk is not null && seen < Limits.Chunks; seen++)
        {
            switch (chunk.Name)
            {
                case "ds64":
                    longSize = (long)Math.Min(
                        BinaryPrimitives.ReadUInt64LittleEndian(file.Read(chunk.Start + 8, 8, "the sizes")), 1UL << 60);
                    break;
                case "fmt ":
                    description ??= chunk;
                    break;
                case "data":
                    data ??= chunk = chunk with { Size = chunk.Size == uint.MaxValue ? longSize ?? chunk.Size : chunk.Size };
                    break;
            }

            if (description is not null && data is not null)
            {
                return (description, data);
            }

            chunk = Next(file, order, chunk);
        }

        throw file.Error($"The WAV file has no '{(description is null ? "fmt" : "data")}' chunk. It is cut short or damaged.");
    }

    // A chunk of odd size is followed by a byte of padding, which some writers forget.
    private static Chunk? Next(SourceFile file, ByteOrder order, Chunk chunk) =>
        ChunkAt(file, order, chunk.End + (chunk.Size & 1)) ?? ChunkAt(file, order, chunk.End);

    private static Chunk? ChunkAt(SourceFile file, ByteOrder order, long offset) =>
        offset <= file.Length - 8 && file.Read(offset, 8, "a chunk") is var head &&
        !head.AsSpan(0, 4).ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? new(HeaderText.Decode(head.AsSpan(0, 4)), offset + 8, order.UInt32(head.AsSpan(4)))
            : null;

    private static (NumberCodec Codec, int Channels, double Rate, int Zero) Describe(
        SourceFile file, ByteOrder order, Chunk chunk)
    {
        ReadOnlySpan<byte> fields = chunk.Size >= 16
            ? file.Read(chunk.Start, Math.Min(chunk.Size, 40), "the 'fmt' chunk")
            : throw file.Error($"The 'fmt' chunk at byte {chunk.Start - 8} is too short to describe the samples.");
        var (tag, channels, rate) = ((int)order.UInt16(fields), (int)order.UInt16(fields[2..]), order.UInt32(fields[4..]));
        var (frameBytes, bits) = ((int)order.UInt16(fields[12..]), (int)order.UInt16(fields[14..]));
        if (tag == Extensible && fields.Length >= 28)
        {
            tag = (int)(order.UInt32(fields[24..]) & 0xFFFF);
        }

        if (tag is not (Pcm or IeeeFloat))
        {
            throw file.Error($"The WAV file is compressed (format tag 0x{tag:X4}). Export it as PCM or floating point.");
        }

        // A sample may lie in a wider container, as 24 bits in 32 do.
        var size = channels > 0 && frameBytes % channels == 0 && bits > 0 && frameBytes / channels * 8 >= bits
            ? frameBytes / channels
            : 0;
        var codec = tag == IeeeFloat ? (size >= 4 ? Codecs.Float(size, order.BigEndian) : null)
            : size == 1 ? Codecs.Unsigned(1)
            : Codecs.Signed(size, order.BigEndian);
        return codec is not null
            ? (codec, channels, rate, size == 1 ? 128 : 0)
            : throw file.Error(
                $"The 'fmt' chunk is damaged: {channels} channels of {bits} bits cannot make frames of {frameBytes} bytes.");
    }

    private static long DataBytes(SourceFile file, ByteOrder order, Chunk data, long frameBytes, List<string> warnings)
    {
        var present = file.Length - data.Start;
        var endsWell = present - data.Size < Math.Max(8, frameBytes) || Next(file, order, data)?.End <= file.Length;

        // A recorder that stops without closing its file leaves the size as it began: zero, or the largest number.
        if (data.Size > present || (data.Size == 0 && !endsWell))
        {
            warnings.Add(Sentence.Of(
                $"The header says {data.Size / frameBytes:N0} samples a channel, but the file holds {present / frameBytes:N0}, " +
                $"which are read."));
            return present;
        }

        if (!endsWell)
        {
            warnings.Add(Sentence.Of(
                $"{present - data.Size:N0} bytes follow the {data.Size / frameBytes:N0} samples a channel that the header " +
                $"declares, and are not read. If the recording was longer, its header is out of date."));
        }

        return data.Size;
    }

    private sealed record Chunk(string Name, long Start, long Size)
    {
        public long End => Start + Size;
    }
}
