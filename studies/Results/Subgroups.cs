using System.Globalization;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Manifests;

namespace Biosweep.Studies.Results;

/// <summary>
/// The headline within each value of a column. The models are the headline's own; only the test rows are divided.
/// </summary>
/// <param name="Column">One of <see cref="Study.Groups"/>.</param>
/// <param name="Groups">Those that have test rows: numbers in rising order, then categories, then blanks.</param>
internal sealed record Subgroups(string Column, IReadOnlyList<Subgroup> Groups)
{
    public const string Blank = "(blank)";

    /// <summary>Numbers with no more distinct values than this are codes or grades, and each is a group.</summary>
    public const int MostCodes = 5;

    /// <summary>From so many subjects on, numbers fall into four bands, and below it into three.</summary>
    private const int SubjectsForQuartiles = 60;

    public static Subgroups Of(string column, Cohort cohort, TestedRows tested, ScoredRows rows, Func<ScoredRows, Score> score)
    {
        var (names, groupOf) = Divide(column, cohort);
        return new(column, [.. tested.RowsBy(groupOf, rows).Select(own => new Subgroup(names[own.Group], score(own.Rows)))]);
    }

    /// <summary>The groups' names, and each used recording's group.</summary>
    private static (List<string> Names, int[] GroupOf) Divide(string column, Cohort cohort)
    {
        var cells = cohort.Used.Select(used => (used.Index, Text: cohort.Recordings[used.Index].Cell(column))).ToList();
        var values = new ColumnValues(column, cells.Select(cell => cell.Text));
        var bands = Bands([.. cells.DistinctBy(cell => $"{cohort.SubjectOf[cell.Index]} {cell.Text}")
            .Select(cell => values.NumberOf(cell.Text)).OfType<double>().Order()]);
        List<string> names = [.. bands.Select(band => band.Name), .. values.Categories, Blank];
        var groupOf = new int[cohort.Recordings.Count];
        foreach (var (recording, text) in cells)
        {
            groupOf[recording] = values.NumberOf(text) is { } number
                ? bands.FindIndex(band => number <= band.High)
                : names.IndexOf(values.CategoryOf(text) ?? Blank, bands.Count);
        }

        return (names, groupOf);
    }

    // As equal in subjects as ties allow. They are cut without a look at any label or score.
    private static List<Band> Bands(double[] sorted)
    {
        var count = sorted.Length >= SubjectsForQuartiles ? 4 : 3;
        var highs = sorted.Distinct().Count() <= MostCodes ? sorted
            : Enumerable.Range(1, count).Select(band => sorted[(band * sorted.Length / count) - 1]);
        List<Band> bands = [];
        foreach (var high in highs.Distinct())
        {
            bands.Add(new(bands is [.., var last] ? Array.Find(sorted, value => value > last.High) : sorted[0], high));
        }

        return bands;
    }

    private sealed record Band(double Low, double High)
    {
        public string Name => string.Join(
            " to ", ((double[])[Low, High]).Distinct().Select(end => end.ToString("G10", CultureInfo.InvariantCulture)));
    }
}

/// <summary>The test rows with one value of a column, or one band of its numbers.</summary>
internal sealed record Subgroup(string Value, Score Score)
{
    public const int FewestSubjects = 10;

    /// <summary>
    /// Whether it has too few subjects, or lacks a class, so that its figures cannot be set against the others'.
    /// </summary>
    public bool IsSmall => Score.Subjects < FewestSubjects
        || Enumerable.Range(0, Score.Confusion.Classes).Any(label => Score.Confusion.Rows(label) == 0);
}
