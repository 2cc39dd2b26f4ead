namespace Biosweep.Signals.Beats;

/// <summary>Searches a lead's sections in turn, and gathers what each shows of its own time.</summary>
internal sealed class SectionSearch(RawLead raw, DetectorScale scale)
{
    /// <summary>The score of a wave that is surely no beat: too low to be picked even to fill a pause.</summary>
    private const double Rejected = -4;

    public List<ScoredPeak> Candidates { get; } = [];

    public List<TimeRange> Noisy { get; } = [];

    public List<Clarity> Clarities { get; } = [];

    /// <summary>For each second, the height of the envelope's peaks over its baseline.</summary>
    public List<double> Contrasts { get; } = [];

    /// <summary>For each second, the correlation of its tallest peak with those nearby.</summary>
    public List<double> Similarities { get; } = [];

    /// <summary>The plain beats with a narrow complex.</summary>
    public int Narrow { get; private set; }

    public void Add(Section section)
    {
        using var lead = FilteredLead.From(raw.Read(section.From, section.To - section.From).Span, raw.Rate, scale);
        if (lead is null)
        {
            var seconds = (int)Math.Ceiling(raw.Time.Within(section.Own).Seconds * scale.Speed);
            Contrasts.AddRange(Enumerable.Repeat(1.0, seconds));
            Similarities.AddRange(Enumerable.Repeat(0.0, seconds));
            return;
        }

        Noisy.AddRange(NoisyStretches.Suppress(lead).Select(OwnTime).Where(time => time.Seconds > 0));
        var estimator = new QrsLevelEstimator(lead);
        var candidates = QrsCandidate.FindAll(lead, estimator.Peaks);
        var similarities = estimator.Similarities(candidates);
        var levels = estimator.QrsLevels(similarities);
        foreach (var (i, candidate) in candidates.Index())
        {
            if (levels[candidate.Second] is var level and not double.NaN && section.Own.Contains(TimeOf(candidate.Apex)))
            {
                var score = candidate.Score(level);
                var isPWave = score > Rejected && PWaves.IsPWave(lead, candidates, i, level);
                Candidates.Add(new(TimeOf(candidate.Apex), isPWave ? Rejected : score));
                Narrow += score > 2.5 && candidate.Smoothness < 3.5 ? 1 : 0;
            }
        }

        for (var second = 0; second < levels.Length; second++)
        {
            if (OwnTime(lead.RangeOf(second, second)) is { Seconds: > 0 } time)
            {
                Contrasts.Add(estimator.Contrasts[second]);
                Similarities.Add(similarities[second]);
                if (!double.IsNaN(levels[second]))
                {
                    Clarities.Add(new(time, estimator.Clarity(second, similarities[second])));
                }
            }
        }

        double TimeOf(int sample) => raw.TimeOf(section.From + lead.SourceSample(sample));

        TimeRange OwnTime(Range samples) =>
            new TimeRange(TimeOf(samples.Start.GetOffset(lead.Length)), TimeOf(samples.End.GetOffset(lead.Length)))
                .Within(section.Own);
    }
}
