using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;
using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Steps;

/// <summary>
/// Turns scores into probabilities: softmax(slope × ln(score + floor) + intercept of the class). For two classes this is Platt's
/// scaling of the scores' log odds.
/// </summary>
internal sealed class Calibration(double floor, SoftmaxFit curve) : Step
{
    /// <summary>
    /// Scores that say nothing give the classes' shares, but keep their order: a negative slope would reverse it.
    /// </summary>
    private const double LeastSlope = 1e-6;

    /// <summary>
    /// A low floor suits posteriors, and a high one votes, whose 0 is far from certain. The likeliest is taken.
    /// </summary>
    private static readonly double[] Floors = [1e-4, 0.02, 1];

    /// <summary>Fits the scores of rows that their model did not learn from.</summary>
    public static Calibration Fit(Matrix scores, int[] labels)
    {
        var targets = Targets(labels, scores.Columns);
        var (floor, curve) = Floors.Select(floor => (Floor: floor, Curve: FitRising(Inputs(scores, floor), labels, targets)))
            .MinBy(fit => fit.Curve.Loss);
        return new(floor, curve);
    }

    public static Calibration Read(ModelReader reader, int classes) => new(
        reader.ReadDoubles(1, Floors[0], Floors[^1])[0],
        new(reader.ReadDoubles(1, 0, Largest)[0], reader.ReadDoubles(classes, -Largest, Largest), Loss: 0));

    /// <summary>A row with no scores stays as it is.</summary>
    public override Matrix ApplyToScores(Matrix scores)
    {
        var shares = Inputs(scores, floor);
        for (var row = 0; row < shares.Rows; row++)
        {
            if (double.IsFinite(scores[row, 0]))
            {
                curve.Apply(shares.Row(row));
            }
        }

        return shares;
    }

    public override void Write(ModelWriter writer) => writer.Write([floor, curve.Slope, .. curve.Intercepts]);

    private static SoftmaxFit FitRising(Matrix inputs, int[] labels, Matrix targets) =>
        SoftmaxFit.Of(inputs, labels, targets) is { Slope: >= LeastSlope } free
            ? free
            : SoftmaxFit.Of(inputs, labels, targets, LeastSlope);

    private static Matrix Inputs(Matrix scores, double floor) => new(scores.Rows, scores.Columns, Array.ConvertAll(
        scores.Values.ToArray(), score => double.IsFinite(score) ? Exponential.Log(Math.Max(score, 0) + floor) : score));

    // Platt's: n rows that are all right show a probability of (n + 1) / (n + 2), which also keeps the slope finite.
    private static Matrix Targets(int[] labels, int classes)
    {
        var targets = new Matrix(classes, classes);
        for (var label = 0; label < classes; label++)
        {
            var doubt = 1.0 / (labels.AsSpan().Count(label) + 2);
            targets.Row(label).Fill(doubt / (classes - 1));
            targets.Row(label)[label] = 1 - doubt;
        }

        return targets;
    }
}
