using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>
/// Confusion matrices, shaded by each true class's shares so that a rare class shows as clearly as a common one.
/// </summary>
internal static class ConfusionFigure
{
    /// <summary>With more classes than this, cells have room for a count at the most.</summary>
    private const int Crowded = 12;

    /// <summary>So many matrices fit on a printed page.</summary>
    public static int MostFor(int classes) => classes <= 4 ? 12 : classes <= 6 ? 4 : 1;

    public static Figure Of(
        string name, string title, string standing, IReadOnlyList<string> classes, IReadOnlyList<SiteScore> scores)
    {
        var columns = classes.Count > 6 ? 1 : classes.Count > 4 || scores.Count < 3 ? 2 : 3;
        var rowHeight = Math.Max(
            classes.Count > Crowded ? 18 : 34, (columns == 3 ? 130.0 : scores.Count == 1 ? 300.0 : 190.0) / classes.Count);
        return Figure.Of(
            name,
            title,
            $"Test rows by true and predicted class, for {standing}. Percentages and shading are shares of the true class.",
            new PanelGrid(
                [.. scores.Select(score => Draw(score.Site, classes, score.Score.Confusion))],
                columns,
                rowHeight * classes.Count)) with
        {
            Data = csv => Counts(classes, scores).Write(csv),
        };
    }

    // The counts themselves are of more use than the places of the cells.
    private static FlatTable<Count> Counts(IReadOnlyList<string> classes, IReadOnlyList<SiteScore> scores)
    {
        var table = new FlatTable<Count>(
            from score in scores
            let matrix = score.Score.Confusion
            from truth in Enumerable.Range(0, classes.Count + (matrix.AllExtra > 0 ? 1 : 0))
            from predicted in Enumerable.Range(0, classes.Count + (matrix.AllMissed > 0 && truth < classes.Count ? 1 : 0))
            select new Count(
                score.Site, classes.ElementAtOrDefault(truth) ?? "Extra", classes.ElementAtOrDefault(predicted) ?? "Missed",
                CountAt(matrix, truth, predicted)));
        table.Text("panel", count => count.Panel);
        table.Text("true", count => count.True);
        table.Text("predicted", count => count.Predicted);
        table.Whole("rows", count => count.Rows);
        return table;
    }

    private static int CountAt(ConfusionMatrix matrix, int truth, int predicted) =>
        truth == matrix.Classes ? matrix.Extra(predicted)
        : predicted == matrix.Classes ? matrix.Missed(truth)
        : matrix[truth, predicted];

    private static Panel Draw(string title, IReadOnlyList<string> classes, ConfusionMatrix matrix)
    {
        IReadOnlyList<string> columns = matrix.AllMissed > 0 ? [.. classes, "Missed"] : classes;
        IReadOnlyList<string> lines = matrix.AllExtra > 0 ? [.. classes, "Extra"] : classes;
        var panel = new Panel(title, Scale.Names("Predicted class", columns), Scale.Names("True class", lines))
        {
            Subtitle = $"Accuracy {NumberText.Percent(matrix.Accuracy)}, balanced {NumberText.Percent(matrix.BalancedAccuracy)}",
            Ruled = false,
        };
        for (var truth = 0; truth < lines.Count; truth++)
        {
            for (var predicted = 0; predicted < (truth < classes.Count ? columns : classes).Count; predicted++)
            {
                var (count, all) = (CountAt(matrix, truth, predicted), truth == classes.Count ? 0 : matrix.Rows(truth));
                if (count == 0 && classes.Count > Crowded)
                {
                    continue;
                }

                var share = all == 0 ? 0 : (double)count / all;
                var fill = new Pen(Palette.Heat).Tint(0.04 + (0.96 * share));
                panel.Rectangle(predicted - 0.49, truth - 0.485, predicted + 0.49, truth + 0.485, fill);

                var text = NumberText.Whole(count)
                    + (all == 0 || classes.Count > Crowded ? "" : $"\n{NumberText.Percent(share)}");
                if (classes.Count <= Crowded || Lettering.Width(text) * classes.Count < 0.85 * PanelGrid.PageWidth)
                {
                    panel.Text(predicted, truth, text, share > 0.62 ? OxyColors.White : Palette.Ink);
                }
            }
        }

        return panel;
    }

    private sealed record Count(string Panel, string True, string Predicted, int Rows);
}
