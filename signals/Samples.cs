using System.Runtime.InteropServices;

namespace Biosweep.Signals;

/// <summary>
/// A channel's values, kept as narrow as the file had them: a day of ECG takes a quarter of the memory of doubles.
/// The arrays given to the factories are not copied, and must not change afterwards.
/// </summary>
public abstract class Samples
{
    private protected Samples(SampleCoding coding) => Coding = coding;

    /// <summary>The number of samples, missing ones included.</summary>
    public abstract int Length { get; }

    internal SampleCoding Coding { get; }

    /// <summary>The stored numbers, before <see cref="Coding"/> is applied.</summary>
    internal abstract ReadOnlySpan<byte> Bytes { get; }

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

    /// <summary>Numbers of any coding, such as the <see cref="Bytes"/> of other samples.</summary>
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

    private sealed class Stored<T>(ReadOnlyMemory<T> numbers, SampleCoding coding) : Samples(coding)
        where T : unmanaged
    {
        public override int Length => Bytes.Length / Coding.BytesEach;

        internal override ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(numbers.Span);

        public override void CopyTo(int start, Span<double> destination) =>
            Coding.Decode(Bytes.Slice(start * Coding.BytesEach, destination.Length * Coding.BytesEach), destination);
    }
}
