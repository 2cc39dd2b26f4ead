namespace Biosweep.Signals.Beats;

/// <summary>
/// Finds the heartbeats in one lead of an ECG. It looks both ways in time, so it needs no learning period, and it is meant
/// for stored recordings rather than for monitoring.
/// </summary>
public static class BeatDetector
{
    /// <summary>Below this rate a QRS complex can fall between the samples.</summary>
    private const double LowestRate = 50;

    private const double ShortestSeconds = 1;

    /// <summary>
    /// The sample of each QRS complex's main peak, in ascending order. There are none in a signal that shows no heartbeat
    /// (a flat line, noise, hum, a lone spike), that lasts under a second, or that has under 50 samples a second.
    /// </summary>
    /// <param name="signal">Raw samples, of any gain, offset and polarity.</param>
    /// <param name="rate">Samples a second.</param>
    /// <exception cref="ArgumentException">A sample is not finite, or the rate is not a positive number.</exception>
    public static int[] Detect(ReadOnlySpan<double> signal, double rate)
    {
        if (!double.IsFinite(rate) || rate <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "The rate must be a positive number.");
        }

        if (rate < LowestRate || signal.Length < ShortestSeconds * rate || FilteredLead.From(signal, rate) is not { } lead)
        {
            return [];
        }

        var estimator = new QrsLevelEstimator(lead);
        var candidates = QrsCandidate.FindAll(lead, estimator);
        var levels = estimator.QrsLevels(candidates);
        candidates.RemoveAll(candidate => double.IsNaN(levels[candidate.Second]));

        var times = new double[candidates.Count];
        var scores = new double[candidates.Count];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = candidates[i].Apex / lead.Rate;
            scores[i] = candidates[i].Score(levels[candidates[i].Second]);
        }

        var beats = BeatSequenceSearch.Best(times, scores);
        return beats.Length < 2 ? [] : Array.ConvertAll(beats, beat => lead.SourceSample(candidates[beat].Apex));
    }
}
