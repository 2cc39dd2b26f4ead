using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>Finds the stretches of a lead whose noise would pass for beats, by comparing them with its clean parts.</summary>
internal sealed class NoisyStretches
{
    /// <summary>The envelope is judged by its lowest and highest values in blocks of this many seconds.</summary>
    private const double BlockSeconds = 0.25;

    /// <summary>The blocks in a frame, which holds a beat at any rate above 30 a minute.</summary>
    private const int Frame = 8;

    /// <summary>Noise below this share of the complexes' height gives no false beats.</summary>
    private const double Harmless = 0.13;

    /// <summary>Noise above this share of the complexes' height hides them.</summary>
    private const double Overwhelming = 0.35;

    /// <summary>The least ratio of a frame's peak to its floor if it holds a beat, and if it is clean.</summary>
    private const double BeatContrast = 3, CleanContrast = 6;

    private readonly FilteredLead _lead;
    private readonly int _block;
    private readonly double[] _lows;
    private readonly double[] _highs;

    private NoisyStretches(FilteredLead lead)
    {
        (_lead, _block) = (lead, lead.SamplesIn(BlockSeconds));
        (_lows, _highs) = (new double[lead.Envelope.Length / _block], new double[lead.Envelope.Length / _block]);
        for (var i = 0; i < _lows.Length; i++)
        {
            (_lows[i], _highs[i]) = Series.Range(lead.Envelope.Slice(i * _block, _block));
        }
    }

    /// <summary>
    /// Levels the envelope in each noisy stretch, so that it gives no candidate and is not taken for the complexes' height.
    /// </summary>
    /// <returns>The stretches' samples, in order of time.</returns>
    public static List<Range> Suppress(FilteredLead lead)
    {
        var finder = new NoisyStretches(lead);
        var levels = finder.CleanLevels();
        var found = new List<Range>();
        foreach (var blocks in levels.Length > 0 ? TimeRange.Merge(finder.Suspects(levels), gap: 1) : [])
        {
            var (first, end) = ((int)(blocks.Start / BlockSeconds), (int)(blocks.End / BlockSeconds));
            var level = levels[first / Frame];
            var samples = finder.Widen(first, end, level);
            if (!finder.RepeatsOneShape(samples))
            {
                lead.Envelope[samples].Fill(Harmless * level);
                found.Add(samples);
            }
        }

        return found;
    }

    /// <summary>For each frame, the height of the complexes in the nearest clean frames; empty if none is clean.</summary>
    private double[] CleanLevels()
    {
        var (peaks, places) = (new List<double>(), new int[(_lows.Length / Frame) + 1]);
        for (var frame = 0; frame < places.Length; frame++)
        {
            places[frame] = peaks.Count;
            if ((frame + 1) * Frame <= _lows.Length
                && Measure(frame * Frame) is var (floor, peak) && peak > CleanContrast * floor)
            {
                peaks.Add(peak);
            }
        }

        // Below the median, since a frame in which noise starts or ends passes for a clean one with very tall complexes.
        double[] clean = [.. peaks];
        return clean.Length < 2 ? [] : [.. places.Select(at => SlidingWindow.Quantile(SlidingWindow.Around(clean, at, 5), 0.4))];
    }

    private IEnumerable<TimeRange> Suspects(double[] levels)
    {
        for (var block = 0; block < _lows.Length; block++)
        {
            var level = levels[block / Frame];
            var blocks = _lows[block] <= Harmless * level ? 0
                : ShowsNoBeat(block, level) ? Frame
                : HidesBeats(block, level) ? Frame / 2
                : 0;
            if (blocks > 0)
            {
                yield return new(block * BlockSeconds, (block + blocks) * BlockSeconds);
            }
        }
    }

    /// <summary>Whether the frame from a block on is noise to its end, with no peak that stands out.</summary>
    private bool ShowsNoBeat(int block, double level) =>
        block + Frame <= _lows.Length && _lows[block + Frame - 1] > Harmless * level
        && Measure(block) is var (floor, peak) && floor > Harmless * level && peak < BeatContrast * floor;

    /// <summary>Whether the half frame from a block on is loud throughout, and not because its beats are far taller.</summary>
    private bool HidesBeats(int block, double level) =>
        block + (Frame / 2) <= _lows.Length && Series.Range(_lows.AsSpan(block, Frame / 2)).Min is var lowest
        && lowest > Overwhelming * level && Series.Range(_highs.AsSpan(block, Frame / 2)).Max < 8 * lowest;

    /// <summary>The usual low and the highest value of the envelope in the frame that starts at a block.</summary>
    private (double Floor, double Peak) Measure(int block) =>
        (SlidingWindow.Quantile(_lows.AsSpan(block, Frame), 0.5), Series.Range(_highs.AsSpan(block, Frame)).Max);

    /// <summary>The samples of some blocks, and on either side those in which the noise has not yet died down.</summary>
    private Range Widen(int first, int end, double level)
    {
        var (from, to) = (first * _block, end * _block);
        var envelope = _lead.Envelope;
        while (from > 0 && IsNoise(envelope[from - 1], envelope[from]))
        {
            from--;
        }

        while (to < envelope.Length && IsNoise(envelope[to], envelope[to - 1]))
        {
            to++;
        }

        return from..to;

        // What is left of a falling edge would be a peak.
        bool IsNoise(double next, double last) => next > Overwhelming * level || (next > Harmless * level && next < last);
    }

    /// <summary>A fast run of wide complexes leaves the envelope no quiet moment either, but its peaks are alike.</summary>
    private bool RepeatsOneShape(Range samples)
    {
        var apexes = _lead.Peaks(samples).ConvertAll(_lead.ApexNear);
        using var templates = new QrsTemplates(_lead, apexes);
        return Median.Of([.. apexes.Select(templates.SimilarityAt)]) > 0.93;
    }
}
