namespace Biosweep.Learning.Evaluation;

/// <summary>
/// How far predictions agree with the truth beyond chance, from −1 to 1; null with nothing under the ratio. Where a detector
/// finds the rows, having no class counts as one more class, on which the two never agree.
/// </summary>
internal static class Agreement
{
    /// <summary>Matthews' correlation coefficient, in Gorodkin's form for any number of classes.</summary>
    public static double? Matthews(this ConfusionMatrix counts)
    {
        var (all, right, byChance, truths, answers) = Sums(counts);
        var scale = Math.Sqrt((all * all - truths) * (all * all - answers));
        return scale == 0 ? null : Math.Clamp((right * all - byChance) / scale, -1, 1);
    }

    /// <summary>Cohen's kappa.</summary>
    public static double? Kappa(this ConfusionMatrix counts)
    {
        var (all, right, byChance, _, _) = Sums(counts);
        return all * all == byChance ? null : (right * all - byChance) / (all * all - byChance);
    }

    // The last three are sums of products of the margins: true by predicted, true squared and predicted squared.
    private static (double All, double Right, double ByChance, double Truths, double Answers) Sums(ConfusionMatrix counts)
    {
        double extra = counts.AllExtra, missed = counts.AllMissed;
        var (right, byChance, truths, answers) = (0.0, extra * missed, extra * extra, missed * missed);
        for (var label = 0; label < counts.Classes; label++)
        {
            double truth = counts.Rows(label), answer = counts.Predicted(label);
            right += counts[label, label];
            (byChance, truths, answers) = (byChance + truth * answer, truths + truth * truth, answers + answer * answer);
        }

        return (counts.Total, right, byChance, truths, answers);
    }
}
