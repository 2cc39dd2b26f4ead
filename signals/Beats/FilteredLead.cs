using System.Numerics.Tensors;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>One ECG lead, filtered without delay into the two signals that the detector works on.</summary>
internal sealed class FilteredLead : IDisposable
{
    /// <summary>Faster signals are averaged down to between this rate and twice it.</summary>
    private const double WorkingRate = 1000;

    /// <summary>A peak is the highest point within this many seconds.</summary>
    private const double PeakSpacing = 0.15;

    /// <summary>How far from a peak its apex may lie. Half the spacing at most, so that apexes keep their order.</summary>
    private const double ApexSeconds = 0.07;

    private const double FadeSeconds = 0.1;
    private const double SmoothingSeconds = 0.08;

    /// <summary>Most of a QRS complex, but little of the P and T waves, muscle noise or hum.</summary>
    private static readonly Band QrsBand = new(8, 30);

    private static readonly Band ShapeBand = new(3, 30);

    private readonly int _factor;
    private readonly Scratch _unfiltered;
    private readonly Scratch _envelope;
    private readonly Scratch _shape;

    private FilteredLead(Scratch unfiltered, double rate, int factor, double resolution, double width)
    {
        (_unfiltered, Rate, _factor, Resolution, Width) = (unfiltered, rate, factor, resolution, width);
        var samples = unfiltered.Span;
        PeakToPeak = new double[Math.Max(1, (int)(samples.Length / rate))];
        for (var second = 0; second < PeakToPeak.Length; second++)
        {
            var values = samples[RangeOf(second, second)];
            PeakToPeak[second] = TensorPrimitives.Max<double>(values) - TensorPrimitives.Min<double>(values);
        }

        Smoothing.FadeEnds(samples, SamplesIn(FadeSeconds));
        (_envelope, _shape) = (Filtered(QrsBand), Filtered(ShapeBand));
        TensorPrimitives.Multiply(Envelope, Envelope, Envelope);
        Smoothing.MovingMean(Envelope, SamplesIn(Width * SmoothingSeconds / 2));
        Smoothing.MovingMean(Envelope, SamplesIn(Width * SmoothingSeconds / 4));
        TensorPrimitives.Sqrt(Envelope, Envelope);
    }

    public int Length => Envelope.Length;

    /// <summary>Samples in a second of the slowed signal, which is the second that every time here is in.</summary>
    public double Rate { get; }

    /// <inheritdoc cref="DetectorScale.Width"/>
    public double Width { get; }

    /// <summary>The running root mean square of the QRS band: one peak for each complex, whatever its shape or sign.</summary>
    public Span<double> Envelope => _envelope.Span;

    /// <summary>The signal without its baseline and noise, in which complexes are compared and their peaks placed.</summary>
    public ReadOnlySpan<double> Shape => _shape.Span;

    /// <summary>The unfiltered signal's range in each second. The last second takes the remainder too.</summary>
    public double[] PeakToPeak { get; }

    /// <summary>The smallest step between two samples: a converter's last bit.</summary>
    public double Resolution { get; }

    /// <summary>The lead scaled to a range of 1, or null if it is constant.</summary>
    public static FilteredLead? From(ReadOnlySpan<double> signal, double rate, DetectorScale scale)
    {
        var range = TensorPrimitives.Max(signal) - TensorPrimitives.Min(signal);
        if (!double.IsFinite(range))
        {
            throw new ArgumentException("Every sample must be a finite number.", nameof(signal));
        }

        if (range == 0)
        {
            return null;
        }

        var factor = Math.Max(1, (int)(rate / scale.Speed / WorkingRate));
        var memory = new Scratch(signal.Length / factor);
        var samples = memory.Span;
        RawSamples.Scale(signal, range, factor, samples);

        // A rodent's complexes are as brief as pacing spikes, and its QRS band holds the mains frequency.
        if (scale.Speed == 1)
        {
            PacingSpikes.Remove(samples, rate / factor);
        }
        else if (rate > 2 * 60)
        {
            new ZeroPhaseFilter(Biquad.Notch(50, rate / factor), Biquad.Notch(60, rate / factor)).Apply(samples);
        }

        return new(memory, rate / scale.Speed / factor, factor, RawSamples.SmallestStep(signal) / range, scale.Width);
    }

    /// <summary>The samples in a range at which the envelope is the highest nearby, in order.</summary>
    public List<int> Peaks(Range samples)
    {
        var (start, length) = samples.GetOffsetAndLength(Envelope.Length);
        var (reach, peaks) = (SamplesIn(PeakSpacing), new List<int>());
        var envelope = Envelope;
        for (var i = Math.Max(1, start); i < Math.Min(start + length, envelope.Length - 1); i++)
        {
            if (envelope[i] > envelope[i - 1] && envelope[i] > envelope[i + 1]
                && envelope[i] == TensorPrimitives.Max(SlidingWindow.Around(envelope, i, reach)))
            {
                peaks.Add(i);
                i += reach;
            }
        }

        return peaks;
    }

    /// <summary>The sample of the largest deflection near a peak, which is where the reference databases mark a beat.</summary>
    public int ApexNear(int peak)
    {
        var (apex, reach) = (peak, SamplesIn(ApexSeconds));
        var shape = Shape;
        for (var i = Math.Max(0, peak - reach); i <= Math.Min(shape.Length - 1, peak + reach); i++)
        {
            apex = Math.Abs(shape[i]) > Math.Abs(shape[apex]) ? i : apex;
        }

        return apex;
    }

    /// <summary>How far the unfiltered signal at a sample lies from its level some seconds before and after.</summary>
    public double Deflection(int sample, double seconds = 0.12)
    {
        var (side, reach) = (SamplesIn(seconds * Width), SamplesIn(seconds / 6));
        return Mean(sample, SamplesIn(0.008)) - ((Mean(sample - side, reach) + Mean(sample + side, reach)) / 2);

        double Mean(int centre, int reach) =>
            Series.Mean(SlidingWindow.Around(_unfiltered.Span, Math.Clamp(centre, 0, Length - 1), reach));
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

    public void Dispose()
    {
        _unfiltered.Dispose();
        _envelope.Dispose();
        _shape.Dispose();
    }

    private Scratch Filtered(Band band)
    {
        var filtered = new Scratch(_unfiltered.Span.Length);
        _unfiltered.Span.CopyTo(filtered.Span);
        new ZeroPhaseFilter(Biquad.Butterworth(new(band.Low / Width, band.High / Width), Rate)).Apply(filtered.Span);
        return filtered;
    }
}
