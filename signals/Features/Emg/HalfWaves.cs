using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The parts of a signal from one zero crossing to the next. The unfinished ones at its ends are left out.</summary>
internal sealed class HalfWaves : IDisposable
{
    private readonly Scratch _peaks;
    private readonly Scratch _durations;

    public HalfWaves(ReadOnlySpan<double> signal, double rate)
    {
        using var memory = new Scratch((signal.Length / 2) + 1);
        var crossings = MemoryMarshal.Cast<double, int>(memory.Span);
        crossings = crossings[..FindCrossings(signal, crossings)];
        _peaks = new(Math.Max(crossings.Length - 1, 0));
        _durations = new(_peaks.Span.Length);
        if (crossings.Length > 1)
        {
            Measure(signal, crossings, 1000 / rate, _peaks.Span, _durations.Span);
        }
    }

    /// <summary>The largest magnitude in each.</summary>
    public ReadOnlySpan<double> Peaks => _peaks.Span;

    /// <summary>In milliseconds, the crossings being placed by linear interpolation.</summary>
    public ReadOnlySpan<double> Durations => _durations.Span;

    public void Dispose()
    {
        _peaks.Dispose();
        _durations.Dispose();
    }

    /// <summary>
    /// Lists the first sample after each crossing. The signs of 64 samples are compared at once, where a
    /// branch on each sample would be mispredicted at every crossing.
    /// </summary>
    private static int FindCrossings(ReadOnlySpan<double> signal, Span<int> crossings)
    {
        var (count, last) = (0, signal[^1]);
        var before = signal[0] > 0 ? 1UL : 0;
        for (var start = 0; start < signal.Length; start += 64)
        {
            var signs = 0UL;
            for (var bit = 0; bit < 64; bit += Lanes.Count)
            {
                var positive = Vector512.GreaterThan(Lanes.Load(signal, start + bit, last), Vector512<double>.Zero);
                signs |= positive.ExtractMostSignificantBits() << bit;
            }

            for (var changes = signs ^ ((signs << 1) | before); changes != 0; changes &= changes - 1)
            {
                crossings[count++] = start + BitOperations.TrailingZeroCount(changes);
            }

            before = signs >> 63;
        }

        return count;
    }

    private static void Measure(
        ReadOnlySpan<double> signal,
        ReadOnlySpan<int> crossings,
        double sampleMilliseconds,
        Span<double> peaks,
        Span<double> durations)
    {
        var start = crossings[0];
        var startShare = signal[start - 1] / (signal[start - 1] - signal[start]);
        for (var i = 0; i < peaks.Length; i++)
        {
            var end = crossings[i + 1];
            var endShare = signal[end - 1] / (signal[end - 1] - signal[end]);
            durations[i] = (end - start + (endShare - startShare)) * sampleMilliseconds;

            var peak = Vector512<double>.Zero;
            for (var at = start; at < end; at += Lanes.Count)
            {
                var inside = Vector512.LessThan(Lanes.Numbers, Vector512.Create((double)(end - at)));
                peak = Vector512.MaxNative(peak, Vector512.Abs(Lanes.Load(signal, at)) & inside);
            }

            peaks[i] = peak.Largest();
            (start, startShare) = (end, endShare);
        }
    }
}
