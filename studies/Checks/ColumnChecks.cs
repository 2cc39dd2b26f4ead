using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Studies.Checks;

/// <summary>Checks the manifest's columns that a study names.</summary>
internal sealed class ColumnChecks(StudyFile file, List<ListedRecording> listed, List<Problem> problems, List<Notice> notices)
{
    /// <summary>Says whether they all can be used.</summary>
    public bool Run(Study study)
    {
        var (known, before) = (listed.SelectMany(one => one.ColumnNames).Distinct().ToList(), problems.Count);
        List<string> ofRows = study.Events is null ? known : [.. known, Column.Occurrence];
        Present("split", study.Split.By is { } by ? [by] : [], ofRows, "split by");
        Present("normalise", study.Normalise ?? [], ofRows, "normalise by");
        Present("groups", study.Groups ?? [], known, "group by").ForEach(column => Values("groups", column));
        Present("features", study.FeatureColumns, known, "use as a feature").ForEach(CheckFeature);
        return problems.Count == before;
    }

    private List<string> Present(string key, IEnumerable<string> columns, List<string> known, string use)
    {
        problems.AddRange(columns.Where(column => listed.Count > 0 && !known.Contains(column)).Select(column =>
            new Problem(file.PlaceOf(key), $"The recordings have no column {column} to {use}. {Spelling.Hint(column, known)}")));
        return [.. columns.Intersect(known)];
    }

    private ColumnValues Values(string key, string column)
    {
        var values = new ColumnValues(column, listed.Select(one => one.Cell(column) ?? ""));
        if (values.IsEmpty || values.Categories.Count > ColumnValues.MostCategories)
        {
            problems.Add(new(file.PlaceOf(key), values.IsEmpty ? $"The column {column} is blank for every recording."
                : $"The column {column} has {values.Categories.Count} values that are no numbers, and the limit is "
                    + $"{ColumnValues.MostCategories}. Join them into fewer categories."));
        }

        return values;
    }

    private void CheckFeature(string column)
    {
        var values = Values("features", column);
        if (values is { IsNumeric: true, Categories: [var text, ..] })
        {
            var odd = listed.Find(one => values.CategoryOf(one.Cell(column) ?? "") == text)!;
            problems.Add(new(file.PlaceOf("features"), $"The column {column} holds numbers, but {Spelling.Quote(text)} for "
                + $"{odd.Entry.File} of subject {odd.Entry.Subject}. Write a number, or leave it blank."));
        }

        var blank = listed.Where(one => values.IsBlank(one.Cell(column) ?? "")).Select(one => one.Entry.File).ToList();
        if (blank.Count > 0)
        {
            notices.Add(new("blanks", $"The column {column} is blank for {blank.Count} of {Count(listed.Count, "recording")} "
                + $"({Few(blank)}). Each fit fills those in with "
                + (values.IsNumeric ? "the mean of its training rows." : "each category's share of its training rows.")));
        }
    }
}
