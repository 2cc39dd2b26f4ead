using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biosweep.Signals;

/// <summary>
/// A channel's values, kept as narrow as the file had them. Those of a long recording lie outside memory, and are fetched as
/// they are read. Threads may read at once.
/// The arrays given to the factories are not copied, and must not change afterwards.
/// </summary>
public abstract class Samples
{
    /// <summary>Of stored numbers, enough to make a fetch worth its cost, and few enough for the stack.</summary>
    internal const int BlockBytes = 16 << 10;

    private protected Samples(SampleCoding coding) => Coding = coding;

    /// <summary>The number of samples, missing ones included.</summary>
    public abstract int Length { get; }

    internal SampleCoding Coding { get; }

    internal long StoredBytes => (long)Length * Coding.BytesEach;

    /// <summary>Values in the channel's unit; NaN marks a missing one.</summary>
    public static Samples From(ReadOnlyMemory<double> values) => new Stored<double>(values, new(SampleType.Float64));

    /// <inheritdoc cref="From(ReadOnlyMemory{double})"/>
    public static Samples From(ReadOnlyMemory<float> values) => new Stored<float>(values, new(SampleType.Float32));

    /// <summary>
    /// A converter's counts. A value is (count − baseline) / gain, and a count equal to <paramref name="missing"/> has none.
    /// </summary>
    internal static Samples FromCounts(ReadOnlyMemory<short> counts, double gain = 1, double baseline = 0, int? missing = null) =>
        new Stored<short>(counts, new(SampleType.Int16, gain, baseline, missing));

    /// <inheritdoc cref="FromCounts(ReadOnlyMemory{short}, double, double, int?)"/>
    internal static Samples FromCounts(ReadOnlyMemory<int> counts, double gain = 1, double baseline = 0, int? missing = null) =>
        new Stored<int>(counts, new(SampleType.Int32, gain, baseline, missing));

    /// <summary>Numbers of any coding, such as those that <see cref="CopyStored"/> gives.</summary>
    internal static Samples FromStored<T>(ReadOnlyMemory<T> numbers, SampleCoding coding)
        where T : unmanaged => new Stored<T>(numbers, coding);

    /// <summary>
    /// Fills <paramref name="destination"/> with the values from <paramref name="start"/> on, NaN where one is missing.
    /// </summary>
    public abstract void CopyTo(int start, Span<double> destination);

    /// <summary>All the values, NaN where one is missing.</summary>
    public double[] ToArray()
    {
        var values = GC.AllocateUninitializedArray<double>(Length);
        CopyTo(0, values);
        return values;
    }

    /// <summary>Fills <paramref name="destination"/> with the stored numbers, to which the coding is not yet applied.</summary>
    internal abstract void CopyStored(int start, Span<byte> destination);

    /// <summary>Some of the stored numbers, under another coding of the same type.</summary>
    internal virtual Samples Slice(int start, int length, SampleCoding coding) => new Part(this, start, length, coding);

    /// <summary>Whether a range of 16-bit counts holds this one.</summary>
    internal bool HasCount(int start, int length, short count)
    {
        Span<short> block = stackalloc short[Math.Min(length, BlockBytes / sizeof(short))];
        for (var done = 0; done < length; done += block.Length)
        {
            var counts = block[..Math.Min(block.Length, length - done)];
            CopyStored(start + done, MemoryMarshal.AsBytes(counts));
            if (counts.Contains(count))
            {
                return true;
            }
        }

        return false;
    }

    private protected void CheckRange(int start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Length - start);
    }

    private sealed class Stored<T>(ReadOnlyMemory<T> numbers, SampleCoding coding) : Samples(coding)
        where T : unmanaged
    {
        public override int Length { get; } = (int)((long)numbers.Length * Unsafe.SizeOf<T>() / coding.BytesEach);

        // Numbers may also be given as their bytes.
        private int ItemsEach => Coding.BytesEach / Unsafe.SizeOf<T>();

        public override void CopyTo(int start, Span<double> destination) =>
            Coding.Decode(Bytes(start, destination.Length), destination);

        internal override void CopyStored(int start, Span<byte> destination) =>
            Bytes(start, destination.Length / Coding.BytesEach).CopyTo(destination);

        internal override Samples Slice(int start, int length, SampleCoding coding) =>
            new Stored<T>(numbers.Slice(start * ItemsEach, length * ItemsEach), coding);

        private ReadOnlySpan<byte> Bytes(int start, int count) =>
            MemoryMarshal.AsBytes(numbers.Span.Slice(start * ItemsEach, count * ItemsEach));
    }

    private sealed class Part(Samples whole, int first, int length, SampleCoding coding) : FetchedSamples(coding, length)
    {
        protected override void Fetch(long offset, Span<byte> bytes) =>
            whole.CopyStored(first + (int)(offset / Coding.BytesEach), bytes);
    }
}
