using System.Numerics;
using System.Numerics.Tensors;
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

    /// <summary>A converter's counts. A value is (count − baseline) / gain, and a count equal to <paramref name="missing"/> has none.</summary>
    internal static Samples FromCounts(ReadOnlyMemory<short> counts, double gain = 1, double baseline = 0, int? missing = null) =>
        new Stored<short>(counts, new(SampleType.Int16, gain, baseline, missing));

    /// <inheritdoc cref="FromCounts(ReadOnlyMemory{short}, double, double, int?)"/>
    internal static Samples FromCounts(ReadOnlyMemory<int> counts, double gain = 1, double baseline = 0, int? missing = null) =>
        new Stored<int>(counts, new(SampleType.Int32, gain, baseline, missing));

    /// <summary>The inverse of <see cref="Bytes"/>.</summary>
    internal static Samples FromBytes(ReadOnlySpan<byte> bytes, SampleCoding coding) => coding.Type switch
    {
        SampleType.Int16 => new Stored<short>(MemoryMarshal.Cast<byte, short>(bytes).ToArray(), coding),
        SampleType.Int32 => new Stored<int>(MemoryMarshal.Cast<byte, int>(bytes).ToArray(), coding),
        SampleType.Float32 => new Stored<float>(MemoryMarshal.Cast<byte, float>(bytes).ToArray(), coding),
        _ => new Stored<double>(MemoryMarshal.Cast<byte, double>(bytes).ToArray(), coding),
    };

    /// <summary>Fills <paramref name="destination"/> with the values from <paramref name="start"/> on, NaN where one is missing.</summary>
    public abstract void CopyTo(int start, Span<double> destination);

    /// <summary>All the values, NaN where one is missing.</summary>
    public double[] ToArray()
    {
        var values = GC.AllocateUninitializedArray<double>(Length);
        CopyTo(0, values);
        return values;
    }

    private sealed class Stored<T>(ReadOnlyMemory<T> numbers, SampleCoding coding) : Samples(coding)
        where T : unmanaged, INumber<T>
    {
        public override int Length => numbers.Length;

        internal override ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(numbers.Span);

        public override void CopyTo(int start, Span<double> destination)
        {
            var source = numbers.Span.Slice(start, destination.Length);
            TensorPrimitives.ConvertTruncating(source, destination);
            if (Coding.Baseline != 0 || Coding.Gain != 1)
            {
                TensorPrimitives.Subtract(destination, Coding.Baseline, destination);
                TensorPrimitives.Divide(destination, Coding.Gain, destination);
            }

            if (Coding.Missing is { } missing && source.IndexOf(T.CreateTruncating(missing)) is >= 0 and var first)
            {
                for (var i = first; i < source.Length; i++)
                {
                    destination[i] = source[i] == source[first] ? double.NaN : destination[i];
                }
            }
        }
    }
}

/// <summary>The number type of stored samples. The values are part of the stored format.</summary>
internal enum SampleType : byte
{
    Int16 = 1,
    Int32 = 2,
    Float32 = 3,
    Float64 = 4,
}

/// <summary>How stored numbers become values.</summary>
internal readonly record struct SampleCoding(SampleType Type, double Gain = 1, double Baseline = 0, int? Missing = null);
