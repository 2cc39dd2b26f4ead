using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Filters;

/// <summary>Reads a channel's values, voltages in mV.</summary>
internal sealed class SampleReader(Channel channel)
{
    /// <summary>No instrument gives more, and squares of this still add up without overflow.</summary>
    public const double LargestValue = 1e100;

    private const int FewSamples = 16, ManySamples = 1024;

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
        _samples.CopyTo(start, values);
        return (_factor == 1 && IsKnownComplete(start, values.Length)) || Scale(values);
    }

    /// <summary>True for 16-bit counts of which none is missing or can be too large, so that they need no check.</summary>
    public bool IsKnownComplete(int start, int length)
    {
        var (type, gain, baseline, missing) = _samples.Coding;
        return type == SampleType.Int16
            && (ushort.MaxValue + Math.Abs(baseline)) / Math.Abs(gain) * _factor < LargestValue
            && (missing is null || !_samples.HasCount(start, length, (short)missing));
    }

    /// <summary>Whether the samples that are not missing all have one value.</summary>
    public bool IsFlat(int start, int length) =>
        // Nearly every signal shows a change at once.
        IsFlat(start, Math.Min(length, FewSamples), stackalloc double[FewSamples]) && IsFlatThroughout(start, length);

    private bool IsFlatThroughout(int start, int length)
    {
        using var buffer = new Scratch(ManySamples);
        return IsFlat(start, length, buffer.Span);
    }

    private bool IsFlat(int start, int length, Span<double> buffer)
    {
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
