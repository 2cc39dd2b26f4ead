using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Turns whole groups of bytes into numbers. It may overwrite the bytes.</summary>
internal delegate void GroupDecoder<T>(Span<byte> bytes, Span<T> numbers);

/// <summary>
/// One way of storing numbers: each <paramref name="groupBytes"/> bytes hold <paramref name="groupNumbers"/> of them.
/// </summary>
internal abstract class NumberCodec(int groupBytes, int groupNumbers)
{
    public int GroupBytes => groupBytes;

    public int GroupNumbers => groupNumbers;

    /// <summary>The last group may be partial, but is made of whole words of this size.</summary>
    public int WordBytes { get; init; } = 1;

    public long BytesFor(long numbers) =>
        ((numbers * groupBytes) + (groupNumbers * WordBytes) - 1) / (groupNumbers * WordBytes) * WordBytes;

    public long NumbersIn(long bytes) => (bytes - (bytes % WordBytes)) * groupNumbers / groupBytes;

    /// <summary>
    /// Reads frames, in each of which channel c has <c>widths[c]</c> successive numbers, and gives each channel's numbers.
    /// The caller has made sure that the source holds them, and that they are within the limits.
    /// </summary>
    public abstract Numbers[] Split(Action<Span<byte>> read, int frames, ReadOnlySpan<int> widths);

    /// <summary>Reads channels that take turns, a number each.</summary>
    public Numbers[] Split(Action<Span<byte>> read, int frames, int channels)
    {
        var widths = new int[channels];
        Array.Fill(widths, 1);
        return Split(read, frames, widths);
    }

    public Numbers Read(Action<Span<byte>> read, int count) => Split(read, count, [1])[0];
}

/// <summary>A codec that gives numbers of type <typeparamref name="T"/>: short, int, float or double.</summary>
internal sealed class NumberCodec<T>(int groupBytes, int groupNumbers, GroupDecoder<T> decode)
    : NumberCodec(groupBytes, groupNumbers)
    where T : unmanaged
{
    // Decoding by blocks that stay in the processor's cache: a sample is written to main memory once.
    private const int BlockNumbers = 6 << 12;

    public override Numbers[] Split(Action<Span<byte>> read, int frames, ReadOnlySpan<int> widths)
    {
        var channels = new T[widths.Length][];
        var frameWidth = 0;
        for (var c = 0; c < channels.Length; c++)
        {
            channels[c] = GC.AllocateUninitializedArray<T>(frames * widths[c]);
            frameWidth += widths[c];
        }

        if (frames > 0 && frameWidth > 0)
        {
            Fill(read, frames, frameWidth, widths, channels);
        }

        return Array.ConvertAll(channels, channel => new Numbers(channel));
    }

    private void Fill(Action<Span<byte>> read, int frames, int frameWidth, ReadOnlySpan<int> widths, T[][] channels)
    {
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
                decode(block, channels[0].AsSpan(done * frameWidth, count));
            }
            else
            {
                decode(block, numbers.AsSpan(0, groups * GroupNumbers));
                Deal(numbers.AsSpan(0, count), frameWidth, widths, channels, done);
            }
        }

        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<T>.Shared.Return(numbers);
    }

    private static void Deal(ReadOnlySpan<T> block, int frameWidth, ReadOnlySpan<int> widths, T[][] channels, int firstFrame)
    {
        var frames = block.Length / frameWidth;
        var dealt = typeof(T) == typeof(short) && widths is [1, 1]
            ? DealPairs(MemoryMarshal.Cast<T, int>(block), Shorts(channels[0], firstFrame), Shorts(channels[1], firstFrame))
            : 0;
        for (int c = 0, offset = 0; c < channels.Length; offset += widths[c++])
        {
            var width = widths[c];
            var channel = channels[c].AsSpan(firstFrame * width, frames * width);
            if (width == 1)
            {
                for (var frame = dealt; frame < channel.Length; frame++)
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

        static Span<short> Shorts(T[] channel, int start) => MemoryMarshal.Cast<T, short>(channel.AsSpan(start));
    }

    /// <summary>Two 16-bit leads, the commonest layout of ECG: a frame is one 32-bit lane. Gives the frames dealt.</summary>
    private static int DealPairs(ReadOnlySpan<int> frames, Span<short> first, Span<short> second)
    {
        Debug.Assert(BitConverter.IsLittleEndian, "The first lead is the low half of a lane.");
        var i = 0;
        for (; i <= frames.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            var (low, high) = (new Vector<int>(frames[i..]), new Vector<int>(frames[(i + Vector<int>.Count)..]));
            Vector.Narrow(low, high).CopyTo(first[i..]);
            Vector.Narrow(low >> 16, high >> 16).CopyTo(second[i..]);
        }

        return i;
    }
}
