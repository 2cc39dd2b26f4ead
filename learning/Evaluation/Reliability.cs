using Biosweep.Learning.Kernels;
using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>How far probabilities can be taken at their word.</summary>
/// <param name="Brier">Their mean squared error: of one class where there are two, and otherwise summed over the classes.</param>
/// <param name="BaselineBrier">That of giving every row the classes' shares of the rows.</param>
/// <param name="Classes">Each class against the rest.</param>
internal sealed record Reliability(double Brier, double BaselineBrier, IReadOnlyList<ClassReliability> Classes)
{
    /// <summary>Missed and extra rows are left out. Null if no other is left.</summary>
    public static Reliability? Of(ScoredRows all)
    {
        var rows = all.TakeRows(Array.FindAll(
            Indexes.UpTo(all.Labels.Length),
            row => all.Labels[row] != ConfusionMatrix.NoClass && all.Predicted(row) != ConfusionMatrix.NoClass));
        var (count, classes) = (rows.Labels.Length, rows.Scores.Columns);
        var (errors, baseline, each) = (0.0, 0.0, new ClassReliability[classes]);
        for (var label = 0; label < classes && count > 0; label++)
        {
            var stated = rows.Scores.TakeColumns([label]).Values.ToArray();
            var outcomes = Array.ConvertAll(rows.Labels, truth => truth == label ? 1 : 0);
            errors += stated.Zip(outcomes, (p, outcome) => (p - outcome) * (p - outcome)).Sum() / count;
            baseline += outcomes.Average() * (1 - outcomes.Average());
            each[label] = ClassReliability.Of(stated, outcomes);
        }

        var scale = classes == 2 ? 0.5 : 1;
        return count == 0 ? null : new(scale * errors, scale * baseline, each);
    }
}

/// <summary>One class's probabilities against what happened. Both figures are null if all the rows, or none, are of it.</summary>
/// <param name="Slope">
/// Of a logistic regression on their log odds: 1 is right, and less is too sure. Null also where they part the rows fully.
/// </param>
/// <param name="Intercept">The same regression's with a slope of 1: 0 is right, and less means that they are too high.</param>
/// <param name="Bins">The rows by rising probability, in groups of about equal size.</param>
internal sealed record ClassReliability(double? Slope, double? Intercept, IReadOnlyList<ReliabilityBin> Bins)
{
    private const int RowsInBin = 15;
    private const int FewestBins = 3;
    private const int MostBins = 10;
    private const double LeastProbability = 1e-12;

    public static ClassReliability Of(double[] stated, int[] outcomes)
    {
        var (inputs, truth) = (new Matrix(stated.Length, 2), new Matrix(2, 2, [1, 0, 0, 1]));
        for (var row = 0; row < stated.Length; row++)
        {
            var p = Math.Clamp(stated[row], LeastProbability, 1 - LeastProbability);
            inputs.Row(row)[1] = Exponential.Log(p / (1 - p));
        }

        var odds = Enumerable.Range(0, stated.Length).ToLookup(row => outcomes[row], row => inputs[row, 1]);
        var overlap = odds.Count == 2 && odds[1].Min() < odds[0].Max() && odds[0].Min() < odds[1].Max();
        return new(
            overlap ? SoftmaxFit.Of(inputs, outcomes, truth).Slope : null,
            odds.Count == 2 ? SoftmaxFit.Of(inputs, outcomes, truth, slope: 1).Intercepts[1] : null,
            BinsOf([.. stated], [.. outcomes]));
    }

    // Equal probabilities stay together, or the order of the rows would decide what each bin saw.
    private static List<ReliabilityBin> BinsOf(double[] stated, int[] outcomes)
    {
        Array.Sort(stated, outcomes);
        var (bins, count, start) = (new List<ReliabilityBin>(), Math.Clamp(stated.Length / RowsInBin, FewestBins, MostBins), 0);
        for (var bin = 1L; bin <= count; bin++)
        {
            var end = (int)(bin * stated.Length / count);
            while (end > start && end < stated.Length && stated[end] == stated[end - 1])
            {
                end++;
            }

            if (end > start)
            {
                bins.Add(new(end - start, stated[start..end].Average(), outcomes[start..end].Average()));
                start = end;
            }
        }

        return bins;
    }
}

/// <summary>Some rows, their mean probability of a class, and the share of them that are of it.</summary>
internal sealed record ReliabilityBin(int Rows, double Predicted, double Observed);
