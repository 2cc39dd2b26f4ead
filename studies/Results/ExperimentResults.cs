using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Steps;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>Every figure of an experiment. The terminal, the JSON, the tables and the report only present what is here.</summary>
/// <param name="Experiment">The study, its rows and the stored predictions.</param>
/// <param name="Size">How much data it used.</param>
/// <param name="Tasks">All the classes first, then the pairs.</param>
/// <param name="Warnings">Reasons to doubt the figures, the gravest first.</param>
internal sealed record ExperimentResults(
    FinishedExperiment Experiment,
    DataSize Size,
    IReadOnlyList<TaskResults> Tasks,
    IReadOnlyList<Notice> Warnings);

/// <summary>The amount of data behind a figure.</summary>
internal sealed record DataSize(int Rows, int Recordings, int Subjects, int Sites);

/// <summary>How well some classes were told apart.</summary>
/// <param name="Classes">Their names, in the order of every matrix and score.</param>
/// <param name="Metric">What trials are ranked and chosen by, and the headline gives.</param>
/// <param name="Tested">The headline's test rows, over all the splits.</param>
/// <param name="Trials">In the plan's order.</param>
/// <param name="Ranking">The trials that did not fail, the best first; the earlier wins a tie.</param>
/// <param name="Headline">The result to quote; null if every trial failed.</param>
internal sealed record TaskResults(
    string[] Classes,
    Metric Metric,
    TestedRows Tested,
    IReadOnlyList<TrialResults> Trials,
    IReadOnlyList<TrialResults> Ranking,
    Headline? Headline)
{
    /// <summary>The trial that scored best on the test rows.</summary>
    public TrialResults? Best => Ranking.Count > 0 ? Ranking[0] : null;

    /// <summary>Whether <see cref="Best"/> was picked from several, so that part of its score is luck.</summary>
    public bool BestIsOptimistic => Ranking.Count > 1;

    /// <summary>How far the best trial lies above the selected result; null without nested selection.</summary>
    public double? Gap => Headline is { Nested: true }
        ? Metric.Of(Best!.Scores!.Pooled) - Metric.Of(Headline.Scores.Pooled)
        : null;
}

/// <summary>One trial over all the splits.</summary>
/// <param name="Number">Its place in the plan, from 1, by which users refer to it.</param>
/// <param name="Trial">What it is.</param>
/// <param name="Scores">Null if it failed.</param>
/// <param name="Failure">Why it failed, on the first split where it did.</param>
internal sealed record TrialResults(int Number, Trial Trial, SiteScores? Scores, string? Failure)
{
    /// <summary>Whether a paired test cannot tell it from the best trial. True of the best itself.</summary>
    public bool TiesWithBest { get; init; }

    /// <summary>Each feature's share, as a mean over the splits, the largest first; empty unless the model gives it.</summary>
    public IReadOnlyList<FeatureImportance> Importance { get; init; } = [];

    public string Title => Trial.Title;
}

internal sealed record FeatureImportance(string Feature, double Share);

/// <summary>A score over all the test rows, and over those of each site that has any.</summary>
internal sealed record SiteScores(Score Pooled, IReadOnlyList<SiteScore> Sites);

internal sealed record SiteScore(string Site, Score Score);

/// <summary>The result to quote.</summary>
/// <param name="Nested">Whether each split chose its trial on training rows. If not, this is the best trial.</param>
/// <param name="Choices">The trial that predicted each split.</param>
/// <param name="Rows">The scores of <see cref="TaskResults.Tested"/>, row for row.</param>
/// <param name="Scores">With intervals.</param>
/// <param name="Vote">The score of each subject's majority vote, with intervals; null where there is nothing to vote on.</param>
internal sealed record Headline(bool Nested, IReadOnlyList<SplitChoice> Choices, ScoredRows Rows, SiteScores Scores, Score? Vote)
{
    /// <summary>Null unless the scores are calibrated.</summary>
    public Reliability? Calibration { get; init; }

    public ThresholdResult? Threshold { get; init; }

    /// <summary>Null unless the study has permutations.</summary>
    public Chance? Chance { get; init; }

    /// <summary>One for each of <see cref="Study.Groups"/>.</summary>
    public IReadOnlyList<Subgroups> Groups { get; init; } = [];

    /// <summary>Null unless a subject has many rows.</summary>
    public SubjectScores? BySubject { get; init; }

    /// <summary>Null unless rows are labelled by beat symbols or rhythm notes.</summary>
    public RecordScores? ByRecord { get; init; }

    /// <summary>For each class of which one subject holds most of the test rows, that subject.</summary>
    public IReadOnlyList<DominantSubject> Dominant { get; init; } = [];
}

/// <summary>The trial that predicted a split's test rows.</summary>
/// <param name="Split">The split's name.</param>
/// <param name="Trial">The trial.</param>
/// <param name="Merit">Its metric on the inner folds, if there were any.</param>
internal sealed record SplitChoice(string Split, TrialResults Trial, double? Merit)
{
    public Threshold? Threshold { get; init; }
}
