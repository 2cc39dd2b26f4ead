using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>One search of a lead with no gap, at one scale, and measures of how well that scale suits it.</summary>
/// <param name="Evidence">What was found.</param>
/// <param name="Contrast">The median height of the envelope's peaks over its baseline.</param>
/// <param name="Similarity">The median correlation of the tallest peaks with their neighbours.</param>
/// <param name="NarrowPerSecond">The plain beats with a narrow complex, in a second.</param>
internal sealed record LeadSearch(LeadEvidence Evidence, double Contrast, double Similarity, double NarrowPerSecond)
{
    /// <summary>The score of a wave that is surely no beat: too low to be picked even to fill a pause.</summary>
    private const double Rejected = -4;

    /// <param name="signal">Raw samples.</param>
    /// <param name="rate">Samples a second.</param>
    /// <param name="start">The time of the first sample, in seconds.</param>
    /// <param name="scale">The kind of ECG to search for.</param>
    public static LeadSearch Run(ReadOnlySpan<double> signal, double rate, double start, DetectorScale scale)
    {
        List<TimeRange> examined = [new(start, start + (signal.Length / rate))];
        if (FilteredLead.From(signal, rate, scale) is not { } lead)
        {
            return new(new(scale.Speed, [], examined, [], []), 1, 0, 0);
        }

        var noisy = TimeRange.Merge(NoisyStretches.Suppress(lead).Select(InSeconds), gap: 0);
        var estimator = new QrsLevelEstimator(lead);
        var candidates = QrsCandidate.FindAll(lead, estimator.Peaks);
        var similarities = estimator.Similarities(candidates);
        var levels = estimator.QrsLevels(similarities);

        var (scored, narrow) = (new List<ScoredPeak>(candidates.Count), 0);
        foreach (var (i, candidate) in candidates.Index().Where(c => !double.IsNaN(levels[c.Item.Second])))
        {
            var (level, score) = (levels[candidate.Second], candidate.Score(levels[candidate.Second]));
            var isPWave = score > Rejected && PWaves.IsPWave(lead, candidates, i, level);
            scored.Add(new(TimeOf(candidate.Apex), isPWave ? Rejected : score));
            narrow += score > 2.5 && candidate.Smoothness < 3.5 ? 1 : 0;
        }

        var seconds = Enumerable.Range(0, levels.Length).Where(second => !double.IsNaN(levels[second])).Select(second =>
            new Clarity(InSeconds(lead.RangeOf(second, second)), estimator.Clarity(second, similarities[second])));
        var evidence = new LeadEvidence(scale.Speed, [.. scored], examined, noisy, [.. seconds]);
        return new(evidence, Median.Of(estimator.Contrasts), Median.Of(similarities), (double)narrow / levels.Length);

        double TimeOf(int sample) => start + (lead.SourceSample(sample) / rate);

        TimeRange InSeconds(Range samples) =>
            new(TimeOf(samples.Start.GetOffset(lead.Envelope.Length)), TimeOf(samples.End.GetOffset(lead.Envelope.Length)));
    }
}
