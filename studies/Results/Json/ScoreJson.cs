using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>A score, in fractions. A ratio with nothing under it is null, and an interval is a pair of numbers.</summary>
internal sealed record ScoreJson(
    int[][] Confusion,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Missed,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Extra,
    double? Accuracy, double? BaselineAccuracy, double? BalancedAccuracy, double? MacroF1, double? Auc,
    double? Mcc, double? Kappa,
    double?[] Sensitivity, double?[] Specificity, double?[] Precision, double?[] Npv, double?[] F1, int Subjects,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? AveragePrecision,
    [property: JsonIgnore(Condition = WhenWritingNull)] IReadOnlyList<double?>? ClassAveragePrecision,
    [property: JsonIgnore(Condition = WhenWritingNull)] IntervalsJson? Intervals,
    [property: JsonIgnore(Condition = WhenWritingNull)] ClassIntervalsJson? ClassIntervals)
{
    public static ScoreJson Of(Score score, Study study)
    {
        var (matrix, all) = (score.Confusion, score.Intervals);
        return new(
            Cells(matrix), MissedOf(matrix, study), ExtraOf(matrix, study),
            matrix.Accuracy, matrix.Baseline.Accuracy, matrix.BalancedAccuracy, matrix.MacroF1, score.Auc,
            matrix.Matthews(), matrix.Kappa(),
            ByClass(matrix.Sensitivity), ByClass(matrix.Specificity), ByClass(matrix.Precision),
            ByClass(matrix.NegativePredictiveValue), ByClass(matrix.F1), score.Subjects,
            score.AveragePrecision?.Average(), score.AveragePrecision,
            all is null ? null : new(
                Pair(all.Accuracy), Pair(all.BalancedAccuracy), Pair(all.MacroF1), Pair(all.Auc), Pair(all.Matthews),
                Pair(all.Kappa)),
            all is null ? null : new(
                all.Sensitivity.Select(Pair), all.Specificity.Select(Pair), all.Precision.Select(Pair),
                all.NegativePredictiveValue.Select(Pair)));

        T[] ByClass<T>(Func<int, T> value) => [.. Enumerable.Range(0, matrix.Classes).Select(value)];
    }

    public static int[][] Cells(ConfusionMatrix matrix) =>
    [
        .. Enumerable.Range(0, matrix.Classes)
            .Select(truth => Enumerable.Range(0, matrix.Classes).Select(predicted => matrix[truth, predicted]).ToArray()),
    ];

    public static int[]? MissedOf(ConfusionMatrix matrix, Study study) =>
        study.ScoresDetection ? [.. Enumerable.Range(0, matrix.Classes).Select(matrix.Missed)] : null;

    public static int[]? ExtraOf(ConfusionMatrix matrix, Study study) =>
        study.ScoresDetection ? [.. Enumerable.Range(0, matrix.Classes).Select(matrix.Extra)] : null;

    private static double[]? Pair(Interval? interval) => interval is null ? null : [interval.Low, interval.High];
}

// Scripts may take every entry of "intervals" for a pair of numbers, so the classes' own stand beside it.
internal sealed record IntervalsJson(
    double[]? Accuracy, double[]? BalancedAccuracy, double[]? MacroF1, double[]? Auc, double[]? Mcc, double[]? Kappa);

internal sealed record ClassIntervalsJson(
    IEnumerable<double[]?> Sensitivity, IEnumerable<double[]?> Specificity, IEnumerable<double[]?> Precision,
    IEnumerable<double[]?> Npv);
