using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Manifests;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>split</c>.</summary>
internal static class SplitReader
{
    public static SplitRule Read(StudySection split, bool hasSeveralRows) =>
        split.Has("within") ? Within(split, hasSeveralRows) : ByColumn(split);

    private static SplitRule ByColumn(StudySection split)
    {
        var by = split.Text("by") is { } column ? ColumnSpelling.NameOf(column) : null;
        var test = split.Texts("test")?.Select(value => value.Text).ToList();
        var folds = (int?)split.Number("folds");
        var shared = split.Flag("shared_subjects");
        if (split.Has("train"))
        {
            split.Refuse("train", "'train' goes with 'within: recording'. With 'by', every value that is not in 'test' trains.");
        }
        else if (split.Has("test") && !split.Has("by"))
        {
            split.Refuse(
                "test", "'test' lists values of a manifest column, so it needs 'by', such as { by: site, test: [clinic] }.");
        }

        if (split.Has("test") && split.Has("folds"))
        {
            split.Refuse("folds", "'folds' cannot go with 'test', which makes a single split. Remove one of them.");
        }

        var per = split.Word("per");
        if (per is not null && by is null or Column.Subject)
        {
            split.Refuse(
                "per", "'per' needs 'by' with a column that varies within a subject, such as session, file or occurrence.");
            per = null;
        }

        return by is null
            ? SplitRule.Default with { Folds = folds ?? SplitRule.Default.Folds, SharedSubjects = shared }
            : new() { Per = per, By = by, Test = test, Folds = test is null ? folds : null, SharedSubjects = shared };
    }

    private static SplitRule Within(StudySection split, bool hasSeveralRows)
    {
        var unit = split.Word("within");
        foreach (var entry in split.Entries.Where(entry => entry.Key is "per" or "by" or "folds" or "shared_subjects"))
        {
            split.Refuse(
                entry.Key, $"'{entry.Key}' cannot go with 'within', which makes each recording a split of its own. Remove one.");
        }

        if (!split.Has("train") || !split.Has("test"))
        {
            split.Refuse(
                "within", "'within' needs 'train' and 'test': how many rows of each class train, and how many of the next test.");
        }

        if (!hasSeveralRows)
        {
            split.Refuse(
                "within",
                "'within' divides a recording's rows, and here each recording is one row. Add 'beats' or 'events'.");
        }

        var train = split.Number("train");
        var test = split["test"] is { } node
            ? Values.Setting(node, split.Rule("train") with { Name = "test" }, split.Faults)?.Number
            : null;
        return unit is not null && hasSeveralRows && train is not null && test is not null
            ? new() { Within = new((int)train, (int)test) }
            : SplitRule.Default;
    }
}
