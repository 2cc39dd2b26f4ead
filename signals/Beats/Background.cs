using System.Numerics.Tensors;

namespace Biosweep.Signals.Beats;

/// <summary>Judges, second by second, whether a lead shows a heartbeat at all, and how large its complexes are.</summary>
internal sealed class Background
{
    /// <summary>
    /// Medians reach this many seconds each way: they ignore a brief artefact, yet follow a step in gain at once.
    /// </summary>
    private const int Reach = 5;

    /// <summary>
    /// Seconds for which beats are still sought beside a clear part, as in a burst of noise or of a chaotic rhythm.
    /// </summary>
    private const int Memory = 10;

    /// <summary>
    /// A quiet part with large complexes within this many seconds on both sides may be a pause, with P waves alone.
    /// </summary>
    private const int LongestPause = 20;

    /// <summary>The filter's ringing at either end is no evidence of a heartbeat.</summary>
    private const double MarginSeconds = 0.2;

    private readonly double[] _contrasts;

    public Background(Lead lead)
    {
        var (peaks, contrasts) = (new double[lead.Swings.Length], new double[lead.Swings.Length]);
        var margin = lead.Count(MarginSeconds);
        for (var second = 0; second < peaks.Length; second++)
        {
            // Three seconds hold a beat at any rate above 20 a minute.
            var (start, length) = lead.RangeOf(second - 1, second + 1).GetOffsetAndLength(lead.Envelope.Length);
            var frame = lead.Envelope.AsSpan(Math.Max(start, margin)..Math.Min(start + length, lead.Envelope.Length - margin));
            var peak = peaks[second] = TensorPrimitives.Max<double>(frame);

            // What leaks through the filter, or comes from a flickering last bit, can stand out from nothing at all.
            var swing = TensorPrimitives.Max(Window.Around(lead.Swings, second, 1));
            var real = swing > 0 && peak > 0.003 * swing && peak > 0.5 * lead.Quantum;
            contrasts[second] = real ? peak / Math.Max(0.01 * peak, Window.Quantile(frame, 0.25, lead.Count(0.025))) : 1;
        }

        Peaks = Window.Medians(peaks, Reach);
        _contrasts = Window.Medians(contrasts, Reach);
    }

    /// <summary>The usual height of the envelope's largest humps around each second, be they beats or not.</summary>
    public double[] Peaks { get; }

    /// <summary>The envelope's height at a typical complex in each second; NaN where there is no heartbeat to look for.</summary>
    public double[] QrsLevels(List<Candidate> candidates)
    {
        var likeness = Likeness(candidates);
        var clear = new double[Peaks.Length];
        for (var second = 0; second < clear.Length; second++)
        {
            clear[second] = ShowsHeartbeat(_contrasts[second], likeness[second]) ? Peaks[second] : 0;
        }

        var levels = new double[Peaks.Length];
        for (var second = 0; second < levels.Length; second++)
        {
            var level = clear[second] > 0 ? clear[second] : TensorPrimitives.Max(Window.Around(clear, second, Memory));
            var before = TensorPrimitives.Max<double>(clear.AsSpan(Math.Max(0, second - LongestPause)..(second + 1)));
            var after = TensorPrimitives.Max<double>(clear.AsSpan(second..Math.Min(clear.Length, second + LongestPause + 1)));
            levels[second] = level > 0 ? Math.Max(Math.Max(level, Peaks[second]), Math.Min(before, after)) : double.NaN;
        }

        return levels;
    }

    /// <summary>
    /// The humps of noise are low and unlike each other. Those of an ECG stand well clear of the rest, or, when they are too
    /// fast or too noisy for that, repeat one shape; steady hum repeats too, but has no humps.
    /// </summary>
    private static bool ShowsHeartbeat(double contrast, double likeness) =>
        contrast > 5 || (contrast > 3.5 && likeness > 0.9) || (contrast > 1.3 && likeness > 0.97);

    /// <summary>How like its neighbours the tallest candidate around each second usually is.</summary>
    private double[] Likeness(List<Candidate> candidates)
    {
        var (heights, likeness) = (new double[Peaks.Length], new double[Peaks.Length]);
        foreach (var candidate in candidates)
        {
            if (candidate.Height > heights[candidate.Second])
            {
                (heights[candidate.Second], likeness[candidate.Second]) = (candidate.Height, candidate.Likeness);
            }
        }

        return Window.Medians(likeness, Reach);
    }
}
