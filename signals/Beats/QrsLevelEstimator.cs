using System.Numerics.Tensors;

namespace Biosweep.Signals.Beats;

/// <summary>Judges, second by second, whether a lead shows a heartbeat at all, and how large its complexes are.</summary>
internal sealed class QrsLevelEstimator
{
    /// <summary>
    /// Medians reach this many seconds each way: they ignore a brief artefact, yet follow a step in gain at once.
    /// </summary>
    private const int Reach = 5;

    /// <summary>
    /// Seconds for which beats are still sought beside a clear part, as in a burst of noise or of a chaotic rhythm.
    /// </summary>
    private const int SearchMargin = 10;

    /// <summary>
    /// A quiet part with large complexes within this many seconds on both sides may be a pause, with P waves alone.
    /// </summary>
    private const int LongestPause = 20;

    /// <summary>The filter's ringing at either end is no evidence of a heartbeat.</summary>
    private const double MarginSeconds = 0.2;

    /// <summary>How far the envelope's maximum usually is from its running median: their difference over their sum.</summary>
    private readonly double[] _unsteadiness;

    public QrsLevelEstimator(FilteredLead lead)
    {
        var (peaks, contrasts) = (new double[lead.PeakToPeak.Length], new double[lead.PeakToPeak.Length]);
        var margin = lead.SamplesIn(MarginSeconds);
        for (var second = 0; second < peaks.Length; second++)
        {
            // Three seconds hold a beat at any rate above 20 a minute.
            var (start, length) = lead.RangeOf(second - 1, second + 1).GetOffsetAndLength(lead.Envelope.Length);
            var frame = lead.Envelope[Math.Max(start, margin)..Math.Min(start + length, lead.Length - margin)];
            var peak = peaks[second] = TensorPrimitives.Max<double>(frame);

            // Filter leakage and quantisation steps have a high contrast in an otherwise flat signal, so they are ruled out.
            var range = TensorPrimitives.Max(SlidingWindow.Around(lead.PeakToPeak, second, 1));
            var real = range > 0 && peak > 0.003 * range && peak > 0.5 * lead.Resolution;
            var baseline = SlidingWindow.Quantile(frame, 0.25, lead.SamplesIn(0.025));
            contrasts[second] = real ? peak / Math.Max(0.01 * peak, baseline) : 1;
        }

        Peaks = SlidingWindow.Medians(peaks, Reach);
        double[] changes = [.. peaks.Zip(Peaks, (peak, usual) => peak == usual ? 0 : Math.Abs(peak - usual) / (peak + usual))];
        _unsteadiness = SlidingWindow.Medians(changes, Reach);
        Contrasts = SlidingWindow.Medians(contrasts, Reach);
    }

    /// <summary>The running median of the envelope's maximum in each second, whether or not that is a beat.</summary>
    public double[] Peaks { get; }

    /// <summary>The running median of that maximum over the envelope's baseline.</summary>
    public double[] Contrasts { get; }

    /// <summary>The envelope's height at a typical complex in each second; NaN where there is no heartbeat to look for.</summary>
    public double[] QrsLevels(double[] similarity)
    {
        var clear = new double[Peaks.Length];
        for (var second = 0; second < clear.Length; second++)
        {
            clear[second] = ShowsHeartbeat(Contrasts[second], similarity[second]) ? Peaks[second] : 0;
        }

        var levels = new double[Peaks.Length];
        for (var second = 0; second < levels.Length; second++)
        {
            var nearby = SlidingWindow.Around(clear, second, SearchMargin);
            var level = clear[second] > 0 ? clear[second] : TensorPrimitives.Max(nearby);
            var before = TensorPrimitives.Max<double>(clear.AsSpan(Math.Max(0, second - LongestPause)..(second + 1)));
            var after = TensorPrimitives.Max<double>(clear.AsSpan(second..Math.Min(clear.Length, second + LongestPause + 1)));
            levels[second] = level > 0 ? Math.Max(Math.Max(level, Peaks[second]), Math.Min(before, after)) : double.NaN;
        }

        return levels;
    }

    /// <summary>
    /// How plainly a second shows its complexes, as a positive weight. Contrast counts for least, since a loose electrode
    /// gives peaks of high contrast too, but not of one shape and one height.
    /// </summary>
    public double Clarity(int second, double similarity)
    {
        var unsteady = _unsteadiness[second] / 0.06;
        var clarity = Math.Log(Math.Clamp(Contrasts[second], 1.2, 30)) / (1.05 - similarity) / (1 + (unsteady * unsteady));

        // Squared, so that several poor leads do not outvote a good one.
        return clarity * clarity;
    }

    /// <summary>
    /// An ECG has envelope peaks far above the baseline (contrast) or, if it is fast or noisy, peaks of one shape
    /// (similarity). Noise has neither. Mains hum has similarity, but a contrast of 1.
    /// </summary>
    private static bool ShowsHeartbeat(double contrast, double similarity) =>
        contrast > 5 || (contrast > 3.5 && similarity > 0.9) || (contrast > 1.3 && similarity > 0.97);

    /// <summary>The running median of the similarity of each second's tallest candidate.</summary>
    public double[] Similarities(List<QrsCandidate> candidates)
    {
        var (heights, similarity) = (new double[Peaks.Length], new double[Peaks.Length]);
        foreach (var candidate in candidates)
        {
            if (candidate.Height > heights[candidate.Second])
            {
                (heights[candidate.Second], similarity[candidate.Second]) = (candidate.Height, candidate.Similarity);
            }
        }

        return SlidingWindow.Medians(similarity, Reach);
    }
}
