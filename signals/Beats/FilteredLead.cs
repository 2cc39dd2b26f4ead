using System.Numerics.Tensors;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Beats;

/// <summary>One ECG lead, filtered without delay into the two signals that the detector works on.</summary>
internal sealed class FilteredLead
{
    /// <summary>Faster signals are averaged down to between this rate and twice it.</summary>
    private const double WorkingRate = 1000;

    private const double FadeSeconds = 0.1;
    private const double SmoothingSeconds = 0.08;

    /// <summary>Most of a QRS complex, but little of the P and T waves, muscle noise or hum.</summary>
    private static readonly Band QrsBand = new(8, 30);

    private static readonly Band ShapeBand = new(3, 30);

    private readonly int _factor;

    private FilteredLead(double[] samples, double rate, int factor, double resolution)
    {
        (Rate, _factor, Resolution) = (rate, factor, resolution);
        PeakToPeak = new double[Math.Max(1, (int)(samples.Length / rate))];
        for (var second = 0; second < PeakToPeak.Length; second++)
        {
            var values = samples.AsSpan(RangeOf(second, second));
            PeakToPeak[second] = TensorPrimitives.Max<double>(values) - TensorPrimitives.Min<double>(values);
        }

        FadeEnds(samples, SamplesIn(FadeSeconds));
        Envelope = Filtered([.. samples], QrsBand);
        TensorPrimitives.Multiply(Envelope, Envelope, Envelope);
        Smooth(Envelope, SamplesIn(SmoothingSeconds / 2));
        Smooth(Envelope, SamplesIn(SmoothingSeconds / 4));
        TensorPrimitives.Sqrt(Envelope, Envelope);
        Shape = Filtered(samples, ShapeBand);
    }

    public double Rate { get; }

    /// <summary>The running root mean square of the QRS band: one peak for each complex, whatever its shape or sign.</summary>
    public double[] Envelope { get; }

    /// <summary>The signal without its baseline and noise, in which complexes are compared and their peaks placed.</summary>
    public double[] Shape { get; }

    /// <summary>The unfiltered signal's range in each second. The last second takes the remainder too.</summary>
    public double[] PeakToPeak { get; }

    /// <summary>The smallest step between two samples: a converter's last bit.</summary>
    public double Resolution { get; }

    /// <summary>The lead scaled to a range of 1, or null if it is constant.</summary>
    public static FilteredLead? From(ReadOnlySpan<double> signal, double rate)
    {
        var range = TensorPrimitives.Max(signal) - TensorPrimitives.Min(signal);
        if (!double.IsFinite(range))
        {
            throw new ArgumentException("Every sample must be a finite number.", nameof(signal));
        }

        var resolution = range;
        for (var i = 1; i < signal.Length; i++)
        {
            var step = Math.Abs(signal[i] - signal[i - 1]);
            resolution = step < resolution && step > 0 ? step : resolution;
        }

        var factor = Math.Max(1, (int)(rate / WorkingRate));
        var samples = new double[signal.Length / factor];
        for (var i = 0; i < samples.Length; i++)
        {
            foreach (var value in signal.Slice(i * factor, factor))
            {
                samples[i] += (value - signal[0]) / range / factor;
            }
        }

        return range > 0 ? new(samples, rate / factor, factor, resolution / range) : null;
    }

    /// <summary>The samples in a length of time, and at least one.</summary>
    public int SamplesIn(double seconds) => Math.Max(1, (int)Math.Round(seconds * Rate));

    /// <summary>The index into <see cref="PeakToPeak"/> of a sample.</summary>
    public int SecondOf(int sample) => Math.Min(PeakToPeak.Length - 1, (int)(sample / Rate));

    /// <summary>The samples of some seconds, the last included, as far as there are any.</summary>
    public Range RangeOf(int first, int last) =>
        (int)(Math.Max(0, first) * Rate)..(last >= PeakToPeak.Length - 1 ? ^0 : (int)((last + 1) * Rate));

    /// <summary>The place of a sample in the signal that the lead was made from.</summary>
    public int SourceSample(int sample) => sample * _factor + _factor / 2;

    /// <summary>Fades each end to its mean: an abrupt end makes the filter ring, which looks like a beat.</summary>
    private static void FadeEnds(double[] samples, int length)
    {
        var (head, tail) = (0.0, 0.0);
        for (var i = 0; i < length; i++)
        {
            (head, tail) = (head + samples[i] / length, tail + samples[^(i + 1)] / length);
        }

        for (var i = 0; i < length; i++)
        {
            var u = (double)i / length;
            var weight = u * u * (3 - 2 * u);
            samples[i] = head + weight * (samples[i] - head);
            samples[^(i + 1)] = tail + weight * (samples[^(i + 1)] - tail);
        }
    }

    /// <summary>
    /// Replaces each value, none being negative, by the mean of those within reach; beyond the ends they count as 0.
    /// </summary>
    private static void Smooth(double[] values, int reach)
    {
        var window = new double[2 * reach + 1];
        var (sum, slot, scale) = (0.0, 0, 1.0 / window.Length);
        for (var i = 0; i < values.Length + reach; i++)
        {
            var entering = i < values.Length ? values[i] : 0;
            sum += entering - window[slot];
            window[slot] = entering;
            slot = slot + 1 == window.Length ? 0 : slot + 1;
            if (i >= reach)
            {
                // Rounding can leave a running sum just below zero.
                values[i - reach] = sum > 0 ? sum * scale : 0;
            }
        }
    }

    private double[] Filtered(double[] samples, Band band)
    {
        new ZeroPhaseFilter(Biquad.Butterworth(band, Rate)).Apply(samples);
        return samples;
    }
}
