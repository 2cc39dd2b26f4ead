using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Figures;

/// <summary>A histogram of the headline with shuffled labels, beside the real one.</summary>
internal static class PermutationFigure
{
    public static Figure Of(ExperimentResults results, int index, Chance chance)
    {
        var task = results.Tasks[index];
        List<double> scores = [.. chance.Scores.OfType<double>().Select(score => 100 * score)];
        var (observed, width) = (100 * chance.Observed, WidthOf(scores));
        var bars = scores.CountBy(score => Math.Floor(score / width + 1e-9)).OrderBy(bar => bar.Key).ToList();
        var top = 1.1 * bars.Select(bar => bar.Value).Append(1).Max();
        var (shuffled, real) = (Palette.Other(0), Palette.Fit with { Width = 2 });
        var panel = new Panel(
            "", Scale.Percents($"{task.Metric.Heading} (%)", [.. scores, observed]), new("Permutations", 0, top));
        foreach (var (bin, count) in bars)
        {
            panel.Rectangle((bin + 0.04) * width, 0, (bin + 0.96) * width, count, shuffled.Tint(0.55));
        }

        return Figure.Of(
            "permutations",
            index == 0 ? "Permutation test" : $"Permutation test of {Prose.NameOf(task)}",
            $"The {task.Metric.Title} of {Prose.Standing(results, task)}, and of the same procedure with labels shuffled "
            + $"{chance.Shuffled}: p = {NumberText.PValue(chance.P)}.",
            new PanelGrid([panel.Segment(observed, 0, observed, top, real)], 1, 170)
            {
                Keys =
                [
                    new("Shuffled labels", shuffled, Filled: true),
                    new($"Real labels ({task.Metric.Text(chance.Observed)})", real),
                ],
            });
    }

    // About as many bars as the root of the count, of a round width in percent.
    private static double WidthOf(List<double> scores)
    {
        var wanted = scores.Count == 0 ? 0 : (scores.Max() - scores.Min()) / Math.Min(Math.Sqrt(scores.Count), 25);
        return ((double[])[0.2, 0.5, 1, 2]).FirstOrDefault(width => width >= 0.7 * wanted, 5);
    }
}
