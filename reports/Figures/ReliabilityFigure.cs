using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>How often each class was true, against the probability that it was given.</summary>
internal static class ReliabilityFigure
{
    public static Figure Of(ExperimentResults results, int index, Reliability reliability)
    {
        var (task, keys) = (results.Tasks[index], new List<Key>());
        var panel = new Panel("", Scale.AllPercents("Predicted probability (%)"), Scale.AllPercents("Observed share (%)"))
            .Segment(0, 0, 100, 100, Palette.Reference);

        // Of two classes, one's curve is the other's turned round.
        foreach (var (label, own) in reliability.Classes.Index().Skip(task.Classes.Length == 2 ? 1 : 0))
        {
            var pen = Palette.OfClass(results.Experiment.Plan.Tasks[index].Classes[label]);
            panel.Line(own.Bins.Select(bin => new DataPoint(100 * bin.Predicted, 100 * bin.Observed)), pen);
            keys.Add(new(task.Classes[label], pen));
        }

        return Figure.Of(
            "reliability",
            index == 0 ? "Reliability" : $"Reliability for {Prose.NameOf(task)}",
            $"The test rows of {Prose.Standing(results, task)}, in groups of about equal size by their probability of a class. "
            + "Probabilities that mean what they say lie on the dashed line.",
            new PanelGrid([panel], 2) { Keys = keys });
    }
}
