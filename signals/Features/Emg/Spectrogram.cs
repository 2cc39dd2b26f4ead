using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;
using static Biosweep.Signals.Features.Emg.FrameTransform;

namespace Biosweep.Signals.Features.Emg;

/// <summary>What the features need of a signal's half-overlapping frames. Silent frames are left out of every series.</summary>
internal sealed class Spectrogram
{
    private readonly double _rate;
    private readonly double[] _seconds;
    private readonly double[] _entropies;
    private readonly double[] _medianFrequencies;
    private int _live;

    /// <summary>The signal must fill a frame.</summary>
    public Spectrogram(ReadOnlySpan<double> signal, double rate)
    {
        var frames = (signal.Length / Hop) - 1;
        (_rate, _seconds, _entropies, _medianFrequencies) = (rate, new double[frames], new double[frames], new double[frames]);

        // Each batch is summarised while it is in the cache, and the whole spectrogram is never held.
        using Scratch work = new(Length * Lanes.Count), power = new(Bins * Lanes.Count), totals = new(Bins * Lanes.Count);
        using var padded = new Scratch(BatchLength);
        totals.Span.Clear();
        for (var first = 0; first < frames; first += Lanes.Count)
        {
            var batch = signal[(first * Hop)..];
            if (batch.Length < BatchLength)
            {
                padded.Span.Clear();
                batch.CopyTo(padded.Span);
                batch = padded.Span;
            }

            FrameTransform.Power(batch, work.Vectors, power.Vectors);
            Summarise(power.Vectors, totals.Vectors, first, frames - first);
        }

        for (var bin = 0; bin < Bins; bin++)
        {
            Power[bin] = Series.Mean(totals.Span.Slice(bin * Lanes.Count, Lanes.Count)) * Lanes.Count;
        }
    }

    /// <summary>The power in each bin, summed over the frames.</summary>
    public double[] Power { get; } = new double[Bins];

    /// <summary>When each frame starts.</summary>
    public ReadOnlySpan<double> Seconds => _seconds.AsSpan(0, _live);

    /// <summary>Each frame's spectral entropy, from 0 for one bin to 1 for a flat spectrum.</summary>
    public ReadOnlySpan<double> Entropies => _entropies.AsSpan(0, _live);

    /// <summary>For each frame, the frequency of the bin that takes the running power to half.</summary>
    public ReadOnlySpan<double> MedianFrequencies => _medianFrequencies.AsSpan(0, _live);

    /// <summary>The spectral entropy of <see cref="Power"/>.</summary>
    public double Entropy => Series.Entropy(Power) / Math.Log(Bins);

    public double Hertz(double bin) => bin * _rate / Length;

    private void Summarise(ReadOnlySpan<Vector512<double>> power, Span<Vector512<double>> totals, int first, int frames)
    {
        var present = Vector512.LessThan(Lanes.Numbers, Vector512.Create((double)frames));
        var sum = Vector512<double>.Zero;
        for (var bin = 0; bin < power.Length; bin++)
        {
            sum += power[bin];
            totals[bin] += power[bin] & present;
        }

        var (half, inverse) = (sum * 0.5, Vector512<double>.One / sum);
        Vector512<double> entropy = default, running = default, median = default;
        foreach (var bin in power)
        {
            var share = bin * inverse;
            entropy -= share * Lanes.Log(share);
            running += bin;
            median += Vector512.LessThan(running, half) & Vector512<double>.One;
        }

        for (var lane = 0; lane < Math.Min(frames, Lanes.Count); lane++)
        {
            // A frame too faint for its sum to have an inverse is silent as well.
            if (double.IsFinite(inverse[lane]))
            {
                _seconds[_live] = (double)(first + lane) * Hop / _rate;
                _entropies[_live] = entropy[lane] / Math.Log(Bins);
                _medianFrequencies[_live++] = Hertz(median[lane]);
            }
        }
    }
}
