using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Reports.Sections;

/// <summary>Whether probabilities mean what they say, and what a threshold gave.</summary>
internal static class CalibrationSection
{
    public static Section Of(ExperimentResults results) =>
        new("calibration", results.Experiment.Submission.Study.Calibrate ? "Calibration" : "Threshold", Blocks(results, 0));

    public static IReadOnlyList<Block> Blocks(ExperimentResults results, int index) =>
    [
        .. results.Tasks[index].Headline?.Calibration is { } reliability ? Calibration(results, index, reliability) : [],
        .. results.Tasks[index].Headline?.Threshold is { } threshold ? [new Paragraph(threshold.Sentence)] : (Block[])[],
    ];

    private static Block[] Calibration(ExperimentResults results, int index, Reliability reliability)
    {
        var task = results.Tasks[index];
        return
        [
            new Paragraph($"The scores are probabilities, calibrated on inner folds of each training set. On the test rows their "
                + $"Brier score is {Area(reliability.Brier)}, against {Area(reliability.BaselineBrier)} for giving every row the "
                + "classes' shares; lower is better. They hold for this mix of classes, and not where a class is rarer."),
            ReliabilityFigure.Of(results, index, reliability),
            new Table(
                "calibration",
                $"Each class against the rest, for {Prose.Standing(results, task)}. A slope below 1 means that its probabilities "
                + "are too sure, and an intercept below 0 that they are too high.",
                [TableColumn.Words("Class"), "Slope", "Intercept"],
                [.. task.Classes.Zip(reliability.Classes, (name, one) =>
                    new Cell[] { name, Area(one.Slope), Area(one.Intercept) })]),
        ];
    }
}
