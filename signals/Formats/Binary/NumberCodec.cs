using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Turns whole groups of bytes into numbers. It may overwrite the bytes.</summary>
internal delegate void GroupDecoder<T>(Span<byte> bytes, Span<T> numbers);

/// <summary>
/// One way of storing numbers: each <paramref name="groupBytes"/> bytes hold <paramref name="groupNumbers"/> of them.
/// </summary>
internal abstract class NumberCodec(int groupBytes, int groupNumbers)
{
    /// <summary>The most numbers of a frame that is decoded at once. Only a codec without groups can have more.</summary>
    public const int WidestFrame = 1 << 22;

    public int GroupBytes => groupBytes;

    public int GroupNumbers => groupNumbers;

    /// <summary>The last group may be partial, but is made of whole words of this size.</summary>
    public int WordBytes { get; init; } = 1;

    public long BytesFor(long numbers) =>
        ((numbers * groupBytes) + (groupNumbers * WordBytes) - 1) / (groupNumbers * WordBytes) * WordBytes;

    public long NumbersIn(long bytes) => (bytes - (bytes % WordBytes)) * groupNumbers / groupBytes;

    /// <summary>
    /// Reads frames, in each of which channel c has <c>widths[c]</c> successive numbers, and gives each channel's numbers.
    /// The caller has made sure that the source holds them, and that they are within the limits. With no spill file,
    /// they all stay in memory.
    /// </summary>
    public abstract Numbers[] Split(SpillFile? spill, Action<Span<byte>> read, int frames, ReadOnlySpan<int> widths);

    /// <summary>Reads channels that take turns, a number each.</summary>
    public Numbers[] Split(SpillFile? spill, Action<Span<byte>> read, int frames, int channels)
    {
        var widths = new int[channels];
        Array.Fill(widths, 1);
        return Split(spill, read, frames, widths);
    }

    public Numbers Read(SpillFile? spill, Action<Span<byte>> read, int count) => Split(spill, read, count, [1])[0];

    /// <summary>Reads a field of a header.</summary>
    public Numbers Read(Action<Span<byte>> read, int count) => Read(spill: null, read, count);
}

/// <summary>A codec that gives numbers of type <typeparamref name="T"/>: short, int, float or double.</summary>
internal sealed class NumberCodec<T>(int groupBytes, int groupNumbers, GroupDecoder<T> decode)
    : NumberCodec(groupBytes, groupNumbers)
    where T : unmanaged
{
    // Decoding by blocks that stay in the processor's cache: a sample is written to main memory once.
    private const int BlockNumbers = 6 << 12;

    public override Numbers[] Split(SpillFile? spill, Action<Span<byte>> read, int frames, ReadOnlySpan<int> widths)
    {
        var channels = new NumberWriter<T>[widths.Length];
        var frameWidth = 0L;
        for (var c = 0; c < channels.Length; c++)
        {
            channels[c] = new(spill, frames * widths[c], channels.Length);
            frameWidth += widths[c];
        }

        if (frameWidth <= WidestFrame)
        {
            Fill(read, frames, (int)frameWidth, widths, channels);
        }
        else
        {
            // An EDF file may be one record.
            for (var turn = 0; turn < frames * channels.Length; turn++)
            {
                Fill(read, widths[turn % channels.Length], 1, [1], [channels[turn % channels.Length]]);
            }
        }

        return Array.ConvertAll(channels, channel => channel.Finish());
    }

    private void Fill(Action<Span<byte>> read, int frames, int frameWidth, ReadOnlySpan<int> widths, NumberWriter<T>[] channels)
    {
        if (frames == 0 || frameWidth == 0)
        {
            return;
        }

        // Every block but the last ends where a group does.
        var blockFrames = Math.Min(frames, Math.Max(1, BlockNumbers / GroupNumbers / frameWidth) * GroupNumbers);
        var blockGroups = ((blockFrames * frameWidth) + GroupNumbers - 1) / GroupNumbers;
        var bytes = ArrayPool<byte>.Shared.Rent(checked(blockGroups * GroupBytes));
        var numbers = ArrayPool<T>.Shared.Rent(blockGroups * GroupNumbers);
        for (var done = 0; done < frames; done += blockFrames)
        {
            var count = Math.Min(blockFrames, frames - done) * frameWidth;
            var groups = (count + GroupNumbers - 1) / GroupNumbers;
            var block = bytes.AsSpan(0, groups * GroupBytes);
            var stored = (int)BytesFor(count);
            read(block[..stored]);
            block[stored..].Clear();
            if (channels.Length == 1 && GroupNumbers == 1)
            {
                decode(block, channels[0].Next(count));
            }
            else
            {
                decode(block, numbers.AsSpan(0, groups * GroupNumbers));
                Deal(numbers.AsSpan(0, count), frameWidth, widths, channels);
            }
        }

        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<T>.Shared.Return(numbers);
    }

    private static void Deal(ReadOnlySpan<T> block, int frameWidth, ReadOnlySpan<int> widths, NumberWriter<T>[] channels)
    {
        var frames = block.Length / frameWidth;
        if (typeof(T) == typeof(short) && widths is [1, 1])
        {
            DealPairs(MemoryMarshal.Cast<T, int>(block), Shorts(channels[0].Next(frames)), Shorts(channels[1].Next(frames)));
            return;
        }

        for (int c = 0, offset = 0; c < channels.Length; offset += widths[c++])
        {
            var width = widths[c];
            var channel = channels[c].Next(frames * width);
            if (width == 1)
            {
                for (var frame = 0; frame < channel.Length; frame++)
                {
                    channel[frame] = block[(frame * frameWidth) + offset];
                }
            }
            else
            {
                for (var frame = 0; frame < frames; frame++)
                {
                    block.Slice((frame * frameWidth) + offset, width).CopyTo(channel[(frame * width)..]);
                }
            }
        }

        static Span<short> Shorts(Span<T> numbers) => MemoryMarshal.Cast<T, short>(numbers);
    }

    /// <summary>Two 16-bit leads, the commonest layout of ECG: a frame is one 32-bit lane.</summary>
    private static void DealPairs(ReadOnlySpan<int> frames, Span<short> first, Span<short> second)
    {
        Debug.Assert(BitConverter.IsLittleEndian, "The first lead is the low half of a lane.");
        var i = 0;
        for (; i <= frames.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            var (low, high) = (new Vector<int>(frames[i..]), new Vector<int>(frames[(i + Vector<int>.Count)..]));
            Vector.Narrow(low, high).CopyTo(first[i..]);
            Vector.Narrow(low >> 16, high >> 16).CopyTo(second[i..]);
        }

        for (; i < frames.Length; i++)
        {
            (first[i], second[i]) = ((short)frames[i], (short)(frames[i] >> 16));
        }
    }
}
