using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Results;

/// <summary>Each test recording's counts, and the statistics that ANSI/AAMI EC57 asks for.</summary>
/// <param name="Records">By site, subject and file.</param>
internal sealed record RecordScores(IReadOnlyList<RecordScore> Records)
{
    /// <summary>The counts of all the records together.</summary>
    public ConfusionMatrix Pooled { get; } = Records.Select(record => record.Confusion).Aggregate((a, b) => a.Plus(b));

    /// <summary>Null unless rows are labelled by beat symbols or rhythm notes.</summary>
    public static RecordScores? Of(Study study, ScoredRows rows, TestedRows tested, Cohort cohort) =>
        study.Rows.Labels != LabelSource.BeatSymbols && study.Events?.From != EventSource.Rhythm ? null : new(
        [
            .. from own in tested.CountBy(Indexes.UpTo(cohort.Recordings.Count), rows)
               select new RecordScore(cohort.Recordings[own.Group], own.Counts),
        ]);

    /// <summary>Every row weighs the same.</summary>
    public ClassRates Gross(int label) => ClassRates.Of(Pooled, label);

    /// <summary>Every record weighs the same. One in which a ratio has nothing under it is left out of its mean.</summary>
    public ClassRates Average(int label)
    {
        var each = Records.Select(record => ClassRates.Of(record.Confusion, label)).ToList();
        return new(
            each.Average(rates => rates.Sensitivity),
            each.Average(rates => rates.PositivePredictivity),
            each.Average(rates => rates.FalsePositiveRate));
    }
}

internal sealed record RecordScore(PinnedRecording Recording, ConfusionMatrix Confusion);

/// <summary>How well one class was told from the rest, in fractions. A ratio with nothing under it is null.</summary>
internal sealed record ClassRates(double? Sensitivity, double? PositivePredictivity, double? FalsePositiveRate)
{
    public static ClassRates Of(ConfusionMatrix matrix, int label) =>
        new(matrix.Sensitivity(label), matrix.Precision(label), matrix.FalsePositiveRate(label));
}
