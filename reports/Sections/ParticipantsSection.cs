using Biosweep.Reports.Evidence;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>Who was studied: the flow of recordings, and the participants by class and site.</summary>
internal static class ParticipantsSection
{
    private const int MostLines = 400;
    private const int MostUnfolded = 24;

    // Every paper describes these, whether or not the study uses them.
    private static readonly string[] Usual = ["age", "sex", "gender"];

    public static Section Of(ExperimentResults results)
    {
        var (study, plan) = (results.Experiment.Submission.Study, results.Experiment.Plan);
        var dropped = plan.DroppedRows == 0 || study.Rows.Labels == LabelSource.Manifest ? ""
            : $" Within the recordings used, {Count(plan.DroppedRows, study.Rows.LabelledNoun)} had a label in no class.";
        var table = TableOf(results.Experiment);
        return new(
            "participants",
            "Participants",
            [
                FlowFigure.Of(Flow.Of(results), study.Rows.Noun, dropped),
                .. table.Rows.Count > MostUnfolded ? Fold.Of("Participants by class and site", [table]) : [table],
            ]);
    }

    private static Table TableOf(FinishedExperiment experiment)
    {
        var (study, classes) = (experiment.Submission.Study, experiment.Plan.Classes);
        var cohort = new Cohort(experiment.Submission, experiment.Plan);
        var all = cohort.Used.Select(used => used.Index).ToList();
        var columns = Usual.Union(study.DescribingColumns)
            .Select(name => new Described(name, new(name, all.Select(i => cohort.Recordings[i].Cell(name)))))
            .Where(column => !column.Values.IsEmpty)
            .ToList();
        var sites = all.GroupBy(i => cohort.Recordings[i].Site).ToList();
        var shown = sites.Count == 1 ? []
            : sites.Intersect(sites.OrderByDescending(site => site.Count()).Take(MostLines / (classes.Count + 1))).ToList();
        return new(
            "participants",
            "The participants that gave rows. A subject counts in every class that they have."
                + (columns.Count > 0 ? " Numbers are given as the median and quartiles over subjects, and categories as counts."
                : "")
                + (shown.Count > 0 && shown.Count < sites.Count ? $" The {shown.Count} largest sites are listed." : ""),
            [
                TableColumn.Words("Site"), TableColumn.Words("Class"), "Subjects", "Recordings", "Rows",
                .. columns.Select(column => TableColumn.Words(column.Name)),
            ],
            [
                .. shown.SelectMany(site => Lines(site.Key, [.. site])),
                .. Lines(sites is [var only] ? only.Key : "All sites", all),
            ]);

        IEnumerable<Cell[]> Lines(string site, List<int> own) => classes
            .Select((name, label) =>
                Line(site, name, own.FindAll(i => cohort.RowsOf[i][label] > 0), i => cohort.RowsOf[i][label]))
            .Append(Line(site, new("All classes", Strong: true), own, i => cohort.RowsOf[i].Sum()));

        Cell[] Line(string site, Cell name, List<int> own, Func<int, int> rows) =>
        [
            site, name, Whole(own.DistinctBy(i => cohort.SubjectOf[i]).Count()), Whole(own.Count), Whole(own.Sum(rows)),
            .. columns.Select(column => Summary(column.Values, [.. own
                .DistinctBy(i => $"{cohort.SubjectOf[i]} {cohort.Recordings[i].Cell(column.Name)}")
                .Select(i => cohort.Recordings[i].Cell(column.Name))])),
        ];
    }

    private static string Summary(ColumnValues values, List<string> cells)
    {
        var numbers = cells.Select(values.NumberOf).OfType<double>().Order().ToArray();
        var spread = values.DistinctNumbers > Subgroups.MostCodes ? Quantiles.OfSorted(numbers) : null;
        var counts = cells.Where(cell => spread is null || values.NumberOf(cell) is null)
            .CountBy(cell => values.NumberOf(cell) is { } code ? Prose.Plain(code) : values.CategoryOf(cell) ?? Subgroups.Blank)
            .OrderBy(count => count.Key == Subgroups.Blank).ThenBy(count => count.Key, StringComparer.Ordinal)
            .Select(count => $"{count.Key}: {Whole(count.Value)}");
        return string.Join(", ", spread is null ? counts
            : counts.Prepend(Sentence.Of($"{spread.Median:G4} ({spread.Lower:G4} to {spread.Upper:G4})")));
    }

    private sealed record Described(string Name, ColumnValues Values);
}
