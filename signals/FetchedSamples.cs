using System.Runtime.CompilerServices;

namespace Biosweep.Signals;

/// <summary>
/// Samples that lie outside memory, in a file or a store, and are fetched a block at a time when they are read.
/// </summary>
internal abstract class FetchedSamples(SampleCoding coding, int length) : Samples(coding)
{
    public sealed override int Length => length;

    [SkipLocalsInit]
    public sealed override void CopyTo(int start, Span<double> destination)
    {
        CheckRange(start, destination.Length);
        Span<byte> block = stackalloc byte[BlockBytes];
        while (!destination.IsEmpty)
        {
            var count = Math.Min(destination.Length, BlockBytes / Coding.BytesEach);
            var stored = block[..(count * Coding.BytesEach)];
            Fetch((long)start * Coding.BytesEach, stored);
            Coding.Decode(stored, destination[..count]);
            destination = destination[count..];
            start += count;
        }
    }

    internal sealed override void CopyStored(int start, Span<byte> destination)
    {
        CheckRange(start, destination.Length / Coding.BytesEach);
        Fetch((long)start * Coding.BytesEach, destination);
    }

    /// <summary>Fills <paramref name="bytes"/> with the stored numbers from a byte on. Threads may call it at once.</summary>
    protected abstract void Fetch(long offset, Span<byte> bytes);
}
