using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>Each class's ROC curve against the rest.</summary>
internal static class RocFigure
{
    /// <summary>In percent of an axis, and finer than the line is thick.</summary>
    private const double Resolution = 0.2;

    public static Figure Of(ExperimentResults results, int index)
    {
        var task = results.Tasks[index];
        var (rows, matrix) = (task.Headline!.Rows, task.Headline.Scores.Pooled.Confusion);
        var panel = new Panel("", Scale.AllPercents("1 − specificity (%)"), Scale.AllPercents("Sensitivity (%)"))
            .Segment(0, 0, 100, 100, Palette.Reference);
        var (areas, keys) = (RocArea.ByClass(rows), new List<Key>());
        for (var label = 0; label < areas.Length; label++)
        {
            if (areas[label] is { } area)
            {
                var pen = Palette.OfClass(results.Experiment.Plan.Tasks[index].Classes[label]);
                panel.Line(Curve(rows, label), pen.Unmarked)
                    .Marks([new(100 - (100 * matrix.Specificity(label) ?? 0), 100 * matrix.Sensitivity(label) ?? 0)], pen);
                keys.Add(new($"{task.Classes[label]} (AUC {NumberText.Area(area.Area)})", pen));
            }
        }

        var rule = task.Headline.Threshold is null ? "compare the classes' scores" : "take each split's own threshold";
        return Figure.Of(
            "roc",
            index == 0 ? "ROC curves" : $"ROC curves of {Prose.NameOf(task)}",
            $"Each class against the rest, from the pooled test scores of {Prose.Standing(results, task)}. Markers show the "
            + $"decisions really made, which {rule} and so may lie off the curves. The dashed line is chance.",
            new PanelGrid([panel], 2) { Keys = keys });
    }

    /// <summary>
    /// From the highest score down, in percent. Equal scores make one straight step, so they count half, as in the AUC.
    /// </summary>
    internal static List<DataPoint> Curve(ScoredRows rows, int label)
    {
        var (scores, labels) = (rows.Scores.TakeColumns([label]).Values, rows.Labels.AsSpan().ToArray());
        Array.Sort(scores, labels);
        double inside = labels.AsSpan().Count(label), outside = labels.Length - inside, hits = 0;
        List<DataPoint> curve = [new(0, 0)];
        var before = curve[0];
        for (var i = scores.Length - 1; i >= 0; i--)
        {
            hits += labels[i] == label ? 1 : 0;
            if (i == 0 || scores[i - 1] != scores[i])
            {
                var point = new DataPoint(100 * (scores.Length - i - hits) / outside, 100 * hits / inside);
                if (i == 0 || point.X - curve[^1].X + point.Y - curve[^1].Y >= Resolution)
                {
                    curve.AddRange(before.Equals(curve[^1]) ? [point] : [before, point]);
                }

                before = point;
            }
        }

        return curve;
    }
}
