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
        var keys = new List<Key>();
        for (var label = 0; label < task.Classes.Length; label++)
        {
            if (RocCurve.Of(rows, label) is { } curve)
            {
                var pen = Palette.OfClass(results.Experiment.Plan.Tasks[index].Classes[label]);
                panel.Line(Points(curve), pen.Unmarked)
                    .Marks([new(100 - (100 * matrix.Specificity(label) ?? 0), 100 * matrix.Sensitivity(label) ?? 0)], pen);
                keys.Add(new($"{task.Classes[label]} (AUC {NumberText.Area(curve.Area)})", pen));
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

    /// <summary>The corners that can be told apart, in percent.</summary>
    internal static List<DataPoint> Points(RocCurve curve)
    {
        List<DataPoint> points = [new(0, 0)];
        var before = points[0];
        foreach (var corner in curve.Corners())
        {
            var point = new DataPoint(100 * corner.False, 100 * corner.True);
            if (point.X - points[^1].X + point.Y - points[^1].Y >= Resolution || (corner is (1, 1) && !point.Equals(before)))
            {
                points.AddRange(before.Equals(points[^1]) ? [point] : [before, point]);
            }

            before = point;
        }

        return points;
    }
}
