using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Drafting;

/// <summary>What a channel measures.</summary>
internal enum SignalKind
{
    Unknown,
    Ecg,
    Emg,

    /// <summary>EMG that the device has rectified or smoothed, whose level a band-pass filter would remove.</summary>
    Envelope,

    /// <summary>Movement, force, breathing and the like.</summary>
    Other,
}

/// <summary>What the samples of a channel show, whatever its name and unit.</summary>
/// <param name="Kind">What they look like.</param>
/// <param name="Mains">The frequency of their mains hum, if they have any.</param>
internal sealed record ChannelTraits(SignalKind Kind, int? Mains = null)
{
    private const double ExcerptSeconds = 20;
    private const double LowestRate = 50;

    /// <summary>Looks at the middle of the channel, since electrodes settle at the start.</summary>
    public static ChannelTraits Of(Channel channel)
    {
        if (channel.Rate is not (>= LowestRate and var rate) || ChannelRoles.Of(channel) != ChannelRole.Signal)
        {
            return new(SignalKind.Unknown);
        }

        try
        {
            var excerpt = new double[(int)Math.Min(channel.Samples.Length, ExcerptSeconds * rate)];
            channel.Samples.CopyTo((channel.Samples.Length - excerpt.Length) / 2, excerpt);
            var samples = Samples.From(excerpt);
            var mains = MainsHum.Find(new(samples, 0, samples.Length), rate, null)?.Hertz;
            return new(KindOf(new(null, null, rate, samples), rate), mains);
        }
        catch (UnusableSignalException)
        {
            return new(SignalKind.Unknown);
        }
    }

    private static SignalKind KindOf(Channel excerpt, double rate)
    {
        var raw = Filtered(null);

        // Motor units repeat one shape too, and EMG of the trunk shows the heart, but both have most of their power higher up.
        if (Power(3, 40) > 0.5 * (rate > 150 ? Power(70, 500) : 0) && ShowsHeartbeats(raw, rate))
        {
            return SignalKind.Ecg;
        }

        var (moments, fast) = (Moments.Of(raw), Power(20, 500));
        var isRectified = raw.Min() >= 0 && moments.Skewness > 0.7;
        var isSmooth = fast < 0.5 * Power(3, 20) && fast < 0.1 * moments.Deviation * moments.Deviation;
        return isRectified || (isSmooth && raw.Min() >= 0) ? SignalKind.Envelope : isSmooth ? SignalKind.Unknown : SignalKind.Emg;

        double Power(double low, double high) => Math.Pow(Moments.Of(Filtered(new(low, high))).Deviation, 2);

        double[] Filtered(Band? band)
        {
            using var prepared = Preparation.Prepare(excerpt, new() { Band = band });
            return prepared.Longest.Samples.ToArray();
        }
    }

    /// <summary>Whether peaks of one shape stand out, at a rate that a heart can have.</summary>
    private static bool ShowsHeartbeats(double[] signal, double rate) =>
        signal.Length >= 2 * rate
        && LeadSearch.Run(RawLead.Of(signal, rate), DetectorScale.Human) is { Contrast: > 3, Similarity: > 0.85 } search
        && search.Evidence.Beats.Length >= Math.Max(2, 0.4 * signal.Length / rate);
}
