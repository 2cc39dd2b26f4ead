using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>What a threshold has to reach.</summary>
/// <param name="Positive">The positive class: 0 or 1.</param>
/// <param name="Share">The least sensitivity or specificity, above 0.</param>
/// <param name="IsSpecificity">Which of the two it is.</param>
internal sealed record ThresholdGoal(int Positive, double Share, bool IsSpecificity);

/// <summary>Gives a row the positive one of two classes if that has at least a certain share of the two scores.</summary>
internal sealed class Threshold(int positive, double level) : Step
{
    /// <summary>No share reaches it.</summary>
    private static readonly double Unreachable = Math.BitIncrement(1.0);

    public int Positive => positive;

    public double Level => level;

    /// <summary>
    /// The level that just meets the goal on rows that their model did not learn from, half way between two of their scores. With
    /// no row to go by, it is a half.
    /// </summary>
    public static Threshold Fit(Matrix scores, int[] labels, ThresholdGoal goal)
    {
        double[] all = [.. labels.Select((_, row) => ShareOf(goal.Positive, scores.Row(row)))];
        double[] own = [.. all.Where((_, row) => labels[row] == goal.Positive != goal.IsSpecificity).Order()];
        if (own.Length == 0)
        {
            return new(goal.Positive, 0.5);
        }

        var needed = Math.Max((int)Math.Ceiling(goal.Share * own.Length - 1e-9), 1);
        var edge = own[goal.IsSpecificity ? needed - 1 : own.Length - needed];
        var (below, above) = goal.IsSpecificity
            ? (edge, all.Where(share => share > edge).Append(Unreachable).Min())
            : (all.Where(share => share < edge).Append(0).Max(), edge);

        // Two neighbouring doubles have nothing between them.
        return new(goal.Positive, (below + above) / 2 is var middle && middle > below ? middle : above);
    }

    public static Threshold Read(ModelReader reader, int classes)
    {
        ModelReader.Require(classes == 2, "it has a threshold, and not two classes");
        return new(reader.ReadInt(0, 1), reader.ReadDoubles(1, 0, Unreachable)[0]);
    }

    /// <summary>A row's class; −1 if it has no scores.</summary>
    public int ClassOf(ReadOnlySpan<double> scores) =>
        !double.IsFinite(scores[0]) ? -1 : ShareOf(positive, scores) >= level ? positive : 1 - positive;

    public override void Write(ModelWriter writer)
    {
        writer.Write([positive]);
        writer.Write([level]);
    }

    // Most models' two scores sum to 1. Those of templates do not, and mean something only beside each other.
    private static double ShareOf(int label, ReadOnlySpan<double> scores) =>
        scores[0] + scores[1] is > 0 and var sum ? Math.Clamp(scores[label] / sum, 0, 1) : 0.5;
}
