namespace Biosweep.Learning.Evaluation;

/// <summary>A figure from 0 to 1 by which trials can be chosen and results compared. Higher is better.</summary>
/// <param name="Name">Its name in a study file and in JSON.</param>
/// <param name="Title">What a sentence calls it.</param>
/// <param name="Of">Its value in a score; null where it has nothing under it.</param>
/// <param name="Within">Its interval among a score's.</param>
internal sealed record Metric(string Name, string Title, Func<Score, double?> Of, Func<Intervals, Interval?> Within)
{
    public static Metric BalancedAccuracy { get; } =
        new("balanced_accuracy", "balanced accuracy", score => score.Confusion.BalancedAccuracy, all => all.BalancedAccuracy);

    public static Metric Accuracy { get; } =
        new("accuracy", "accuracy", score => score.Confusion.Accuracy, all => all.Accuracy) { WeighsRowsEqually = true };

    public static Metric MacroF1 { get; } = new("macro_f1", "macro F1", score => score.Confusion.MacroF1, all => all.MacroF1);

    public static Metric Auc { get; } = new("auc", "AUC", score => score.Auc, all => all.Auc) { IsArea = true };

    public static IReadOnlyList<Metric> All { get; } = [BalancedAccuracy, Accuracy, MacroF1, Auc];

    /// <summary>Whether it follows from the order of the scores, and not from the counts.</summary>
    public bool IsArea { get; private init; }

    /// <summary>Whether every row weighs the same in it, rather than every class.</summary>
    public bool WeighsRowsEqually { get; private init; }

    /// <summary>The title with a capital, to head a row or a column.</summary>
    public string Heading => char.ToUpperInvariant(Title[0]) + Title[1..];

    public static Metric? Find(string? name) => All.FirstOrDefault(metric => metric.Name == name);

    public Interval? IntervalOf(Score score) => score.Intervals is { } all ? Within(all) : null;

    /// <summary>Its value on some rows, computing nothing else.</summary>
    public double? Measure(ScoredRows rows) => Of(new(rows.Count(), RocCurve.MeanArea(CurvesOf(rows)), Subjects: 0));

    /// <summary>Each class's curve if the metric needs them, since ranking rows costs far more than counting them.</summary>
    public RocCurve?[] CurvesOf(ScoredRows rows) => IsArea ? RocCurve.ByClass(rows) : new RocCurve?[rows.Scores.Columns];
}
