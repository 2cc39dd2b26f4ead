using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Reads a channel's values, voltages in mV.</summary>
internal sealed class SampleReader(Channel channel)
{
    /// <summary>No instrument gives more, and squares of this still add up without overflow.</summary>
    public const double LargestValue = 1e100;

    private readonly Samples _samples = channel.Samples;
    private readonly double _factor = Units.Normalise(channel.Unit).Factor;

    /// <summary>NaN if the sample is missing.</summary>
    public double this[int sample]
    {
        get
        {
            var value = 0.0;
            Read(sample, new(ref value));
            return value;
        }
    }

    /// <summary>
    /// Fills <paramref name="values"/>, and tells whether all are present and within <see cref="LargestValue"/>.
    /// </summary>
    public bool Read(int start, Span<double> values)
    {
        if (_samples.Coding.Type == SampleType.Int16 && values.Length >= Lanes.Count)
        {
            return Decode(MemoryMarshal.Cast<byte, short>(_samples.Bytes).Slice(start, values.Length), values);
        }

        _samples.CopyTo(start, values);
        return Scale(values);
    }

    /// <summary>Whether the samples that are not missing all have one value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsFlat(int start, int length)
    {
        Span<double> buffer = stackalloc double[2 * Lanes.Count];
        var level = double.NaN;
        for (var at = 0; at < length; at += buffer.Length)
        {
            var values = buffer[..Math.Min(buffer.Length, length - at)];
            Read(start + at, values);
            foreach (var value in values)
            {
                if (value < level || value > level)
                {
                    return false;
                }

                level = double.IsNaN(value) ? level : value;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> IsOrdinary(Vector512<double> values) =>
        Vector512.LessThanOrEqual(Vector512.Abs(values), Vector512.Create(LargestValue));

    /// <summary>Nearly every file holds 16-bit counts, so they go from count to checked value in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Decode(ReadOnlySpan<short> counts, Span<double> values)
    {
        var (_, gain, baseline, missing) = _samples.Coding;
        var (absent, factor) = (Vector512.Create(missing is { } count ? (short)count : double.NaN), _factor);
        var ordinary = Vector512<double>.AllBitsSet;
        for (var i = 0; i < counts.Length; i += Lanes.Count)
        {
            // The last block overlaps the one before. Counts fit a float exactly, and every processor widens those quickly.
            var at = Math.Min(i, counts.Length - Lanes.Count);
            var floats = Vector256.ConvertToSingle(Vector256.WidenLower(Vector128.Create(counts[at..]).ToVector256Unsafe()));
            var lanes = Vector512.WidenLower(floats.ToVector512Unsafe());

            // All bits set is a NaN.
            lanes = ((lanes - Vector512.Create(baseline)) / gain * factor) | Vector512.Equals(lanes, absent);
            ordinary &= IsOrdinary(lanes);
            lanes.CopyTo(values[at..]);
        }

        return ordinary.ExtractMostSignificantBits() == byte.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Scale(Span<double> values)
    {
        var ordinary = Vector512<double>.AllBitsSet;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var lanes = Lanes.Load(values, i) * _factor;
            ordinary &= IsOrdinary(lanes);
            lanes.Store(values, i);
        }

        return ordinary.ExtractMostSignificantBits() == byte.MaxValue;
    }
}
