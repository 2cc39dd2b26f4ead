using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Biosweep.Signals;

/// <summary>
/// How stored numbers become values: (number − baseline) / gain, or NaN for the number that marks a missing one.
/// </summary>
internal readonly record struct SampleCoding(SampleType Type, double Gain = 1, double Baseline = 0, int? Missing = null)
{
    public int BytesEach => Type switch { SampleType.Int16 => 2, SampleType.Float64 => 8, _ => 4 };

    public void Decode(ReadOnlySpan<byte> stored, Span<double> values)
    {
        switch (Type)
        {
            case SampleType.Int16 when values.Length >= Vector512<double>.Count:
                DecodeInBlocks(MemoryMarshal.Cast<byte, short>(stored), values);
                break;
            case SampleType.Int16:
                DecodeEach(MemoryMarshal.Cast<byte, short>(stored), values);
                break;
            case SampleType.Int32:
                DecodeEach(MemoryMarshal.Cast<byte, int>(stored), values);
                break;
            case SampleType.Float32:
                DecodeEach(MemoryMarshal.Cast<byte, float>(stored), values);
                break;
            default:
                DecodeEach(MemoryMarshal.Cast<byte, double>(stored), values);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeEach<T>(ReadOnlySpan<T> numbers, Span<double> values)
        where T : INumber<T>
    {
        var (gain, baseline, missing) = (Gain, Baseline, Missing ?? double.NaN);
        for (var i = 0; i < values.Length; i++)
        {
            var number = double.CreateTruncating(numbers[i]);
            values[i] = number == missing ? double.NaN : (number - baseline) / gain;
        }
    }

    /// <summary>Nearly every file holds 16-bit counts, so those go eight at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeInBlocks(ReadOnlySpan<short> counts, Span<double> values)
    {
        var (gain, baseline, missing) = (Gain, Vector512.Create(Baseline), Vector512.Create(Missing ?? double.NaN));
        for (var i = 0; i < counts.Length; i += Vector512<double>.Count)
        {
            // The last block overlaps the one before.
            var at = Math.Min(i, counts.Length - Vector512<double>.Count);
            var lanes = Widen(Vector128.Create(counts[at..]));
            Vector512.ConditionalSelect(Vector512.Equals(lanes, missing), Vector512.Create(double.NaN), (lanes - baseline) / gain)
                .CopyTo(values[at..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Widen(Vector128<short> counts)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.ConvertToVector512Double(Avx2.ConvertToVector256Int32(counts));
        }

        // Counts fit a float exactly, and every processor widens those quickly.
        var (low, high) = Vector256.Widen(Vector256.ConvertToSingle(Vector256.WidenLower(counts.ToVector256())));
        return Vector512.Create(low, high);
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
