using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>The results by record, after ANSI/AAMI EC57.</summary>
internal static class RecordsSection
{
    private const int MostLines = 3000;

    public static Section Of(ExperimentResults results)
    {
        var task = results.Tasks[0];
        if (task.Headline?.ByRecord is not { } scores)
        {
            return new("records", "Records", []);
        }

        var (standing, detected) = (Prose.Standing(results, task), results.Experiment.Submission.Study.ScoresDetection);
        var shown = scores.Records.Take(MostLines / task.Classes.Length).ToList();
        string[] counts = detected ? ["Test rows", "Missed", "Extra"] : ["Test rows"];
        TableColumn[] columns = [.. counts, "Sensitivity", "Positive predictivity", "False positive rate"];
        var summary = new Table(
            "records-summary",
            $"After ANSI/AAMI EC57, for {standing}. Gross figures weigh every row alike; averages weigh every record alike, of "
                + "those in which the ratio has something under it."
                + (detected ? " A missed beat lowers the sensitivity of its class, and an extra one is a false positive." : ""),
            [TableColumn.Words("Class"), TableColumn.Words("Statistic"), .. columns],
            [
                .. task.Classes.SelectMany((name, label) => new Cell[][]
                {
                    [name, "Gross", .. Counts(scores.Pooled, label), .. Rates(scores.Gross(label))],
                    [name, "Average", .. counts.Select(_ => new Cell("-")), .. Rates(scores.Average(label))],
                }),
            ]);
        return new("records", "Records", [summary, .. task.Classes.SelectMany(OfClass)]);

        IEnumerable<Block> OfClass(string name, int label) => Fold.Of($"{name} in {Count(scores.Records.Count, "record")}",
        [
            new Table(
                "records",
                $"Class {name} by record, for {standing}."
                    + (shown.Count < scores.Records.Count ? $" The first {shown.Count}; results --csv has them all." : ""),
                [TableColumn.Words("Site"), TableColumn.Words("Subject"), TableColumn.Words("File"), .. columns],
                [
                    .. shown.Select(Cell[] (record) =>
                    [
                        record.Recording.Site, record.Recording.Subject, record.Recording.File,
                        .. Counts(record.Confusion, label), .. Rates(ClassRates.Of(record.Confusion, label)),
                    ]),
                ])
            {
                Sortable = true,
            },
        ]);

        Cell[] Counts(ConfusionMatrix matrix, int label) => detected
            ? [Whole(matrix.Rows(label)), Whole(matrix.Missed(label)), Whole(matrix.Extra(label))]
            : [Whole(matrix.Rows(label))];
    }

    private static Cell[] Rates(ClassRates rates) =>
        [Percent(rates.Sensitivity), Percent(rates.PositivePredictivity), FinePercent(rates.FalsePositiveRate)];
}
