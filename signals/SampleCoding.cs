using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals;

/// <summary>
/// How stored numbers become values: (number − baseline) / gain, or NaN for the number that marks a missing one.
/// </summary>
internal readonly record struct SampleCoding(SampleType Type, double Gain = 1, double Baseline = 0, int? Missing = null)
{
    private const int Block = 8;

    public int BytesEach => Type switch { SampleType.Int16 => 2, SampleType.Float64 => 8, _ => 4 };

    /// <summary>The coding under which a short, an int, a float or a double is its own value.</summary>
    public static SampleCoding Of<T>() => new(
        typeof(T) == typeof(short) ? SampleType.Int16
        : typeof(T) == typeof(int) ? SampleType.Int32
        : typeof(T) == typeof(float) ? SampleType.Float32
        : SampleType.Float64);

    public void Decode(ReadOnlySpan<byte> stored, Span<double> values)
    {
        switch (Type)
        {
            case SampleType.Int16 when values.Length >= Block:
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
                DecodeDoubles(MemoryMarshal.Cast<byte, double>(stored), values);
                break;
        }
    }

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

    /// <summary>Text files hold doubles, which are mostly their own values.</summary>
    private void DecodeDoubles(ReadOnlySpan<double> numbers, Span<double> values)
    {
        if (Gain == 1 && BitConverter.DoubleToInt64Bits(Baseline) == 0 && Missing is null)
        {
            numbers[..values.Length].CopyTo(values);
        }
        else
        {
            DecodeEach(numbers, values);
        }
    }

    /// <summary>Nearly every file holds 16-bit counts, so those go eight at a time.</summary>
    private unsafe void DecodeInBlocks(ReadOnlySpan<short> counts, Span<double> values)
    {
        var (gain, baseline) = (Vector256.Create(Gain), Vector256.Create(Baseline));
        var (missing, divides) = (Vector256.Create(Missing ?? double.NaN), Gain != 1);
        fixed (short* source = counts)
        fixed (double* target = values[..counts.Length])
        {
            for (nint i = 0, last = counts.Length - Block; i < last + Block; i += Block)
            {
                // The last block overlaps the one before. Counts fit a float exactly, and every processor widens those quickly.
                var at = i < last ? i : last;
                var floats = Vector256.ConvertToSingle(Vector256.WidenLower(Vector128.Load(source + at).ToVector256Unsafe()));
                Vector256<double> low = Vector256.WidenLower(floats), high = Vector256.WidenUpper(floats);
                low = Vector256.ConditionalSelect(Vector256.Equals(low, missing), Vector256.Create(double.NaN), low - baseline);
                high = Vector256.ConditionalSelect(
                    Vector256.Equals(high, missing), Vector256.Create(double.NaN), high - baseline);
                (divides ? low / gain : low).Store(target + at);
                (divides ? high / gain : high).Store(target + at + (Block / 2));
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
