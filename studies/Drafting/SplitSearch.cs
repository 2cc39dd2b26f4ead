using System.Text.RegularExpressions;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Drafting;

/// <summary>Lists the splits that may suit the data, the strictest first.</summary>
internal static partial class SplitSearch
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int MostFolds = 5;
    private const int FewestBeats = 10;

    /// <summary>Those that test on people whom the model never saw.</summary>
    public static IEnumerable<SplitRule> AcrossSubjects(Labelling labels) =>
    [
        .. labels.Parts.DistinctBy(part => part.Recording.Site).Count() > 1 ? [new() { By = Column.Site }] : (SplitRule[])[],
        .. Enumerable.Range(2, MostFolds - 1).Reverse().Select(folds => SplitRule.Default with { Folds = folds }),
    ];

    /// <summary>Those by a column under which most subjects repeat their classes, whatever its name.</summary>
    public static IEnumerable<SplitRule> WithinSubjects(Labelling labels)
    {
        // A model of one person who has one class could not be wrong.
        if (!labels.VariesWithinSubjects)
        {
            return [];
        }

        var people = labels.Parts.GroupBy(part => part.Person).ToList();
        var columns = labels.Parts.SelectMany(part => part.Recording.Entry.Columns.Keys).Distinct()
            .Where(column => !Column.Known.Contains(column) && !NoRepeat().IsMatch(column) && JoinsClasses(column))
            .OrderBy(column => Sitting().IsMatch(column) ? 0 : Repetition().IsMatch(column) ? 1 : 2)
            .ThenBy(MostValues)
            .ThenBy(column => column, StringComparer.Ordinal);
        return
            from column in columns.Concat(labels.Events is null ? [Column.File] : [Column.File, Column.Occurrence])
            let repeats = Repeats(labels.Parts, column).Order().ToList()
            where repeats.Count > 0 && repeats[repeats.Count / 4] >= 2
            let usual = repeats[repeats.Count / 2]
            select new SplitRule
            {
                Per = Column.Subject,
                By = column,
                Folds = MostValues(column) > Math.Min(usual + 1, MostFolds + 1) ? Math.Min(usual, MostFolds) : null,
            };

        int MostValues(string column) => people.Max(own => own.DistinctBy(part => part.Cell(column)).Count());

        // A length or a time of day differs from file to file too, but says nothing of how they belong together.
        bool JoinsClasses(string column) => labels.Parts.TrueForAll(part => part.Cell(column) is { Length: > 0 })
            && labels.Parts.GroupBy(part => (part.Person, part.Cell(column)))
                .Average(own => own.DistinctBy(part => part.Label).Count()) >= 1.75;
    }

    /// <summary>For one person's beats: the first of each class train, and the next test.</summary>
    public static IEnumerable<SplitRule> WithinRecording(Labelling labels) =>
        labels.Classes.Select(one => MostBeats(labels.Parts.Where(part => one.Labels.Contains(part.Label))) / 2)
            .Where(half => half >= FewestBeats).Order().Take(1)
            .Select(half => new SplitRule { Within = new(half, half) });

    /// <summary>Whether the split can both train and test on the class of these parts.</summary>
    public static bool CanTest(SplitRule rule, IEnumerable<LabelledPart> parts) => rule switch
    {
        { Within: { } within } => MostBeats(parts) >= within.Train + within.Test,
        { Per: null } => parts.DistinctBy(part => part.Person).Count() > 1,
        _ => Repeats(parts, rule.By!).Any(count => count > 1),
    };

    /// <summary>In any one recording, less the two at its ends, whose windows may not fit.</summary>
    private static int MostBeats(IEnumerable<LabelledPart> parts) =>
        parts.GroupBy(part => part.Recording.Entry.File).Select(own => own.Sum(part => part.Beats) - 2).DefaultIfEmpty().Max();

    /// <summary>For each class of each subject, the number of the column's values under which it occurs.</summary>
    private static IEnumerable<int> Repeats(IEnumerable<LabelledPart> parts, string column) =>
        parts.GroupBy(part => (part.Person, part.Label)).Select(own => own.DistinctBy(part => part.Cell(column)).Count());

    [GeneratedRegex("^(ses|day|date|visit|week|sitting)", AnyCase)]
    private static partial Regex Sitting();

    [GeneratedRegex("^(series|run|block|round|rep|trial|take|cycle)", AnyCase)]
    private static partial Regex Repetition();

    // The times of events, and columns whose values stand for other muscles.
    [GeneratedRegex("^(start_s|end_s|side|arm|hand|leg|limb|muscle)$", AnyCase)]
    private static partial Regex NoRepeat();
}
