using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Sections;

/// <summary>Which classes are taken for which.</summary>
internal static class ClassesSection
{
    public static Section Of(ExperimentResults results) => new("classes", "Classes", Blocks(results, 0));

    public static IReadOnlyList<Block> Blocks(ExperimentResults results, int index)
    {
        var task = results.Tasks[index];
        if (task.Headline?.Scores.Pooled is not { Confusion: var matrix, Intervals: var intervals } score)
        {
            return [];
        }

        var standing = Prose.Standing(results, task);
        var title = index == 0 ? "Confusion matrix" : $"Confusion matrix of {Prose.NameOf(task)}";
        return
        [
            ConfusionFigure.Of("confusion", title, standing, task.Classes, [new("All test rows", score)]),
            RocFigure.Of(results, index),
            new Table(
                "classes",
                $"Each class, with 95% intervals, for {standing}. NPV is the negative predictive value, and AP the average "
                + "precision: the area under the precision-recall curve.",
                [
                    TableColumn.Words("Class"), "Test rows", "Sensitivity", "Specificity", "Precision", "NPV", "F1", "AP",
                ],
                [
                    .. task.Classes.Select((name, label) => new Cell[]
                    {
                        name,
                        NumberText.Whole(matrix.Rows(label)),
                        Prose.WithRange(matrix.Sensitivity(label), intervals?.Sensitivity[label]),
                        Prose.WithRange(matrix.Specificity(label), intervals?.Specificity[label]),
                        Prose.WithRange(matrix.Precision(label), intervals?.Precision[label]),
                        Prose.WithRange(matrix.NegativePredictiveValue(label), intervals?.NegativePredictiveValue[label]),
                        NumberText.Percent(matrix.F1(label)),
                        NumberText.Area(score.AveragePrecision?[label]),
                    }),
                ]),
        ];
    }
}
