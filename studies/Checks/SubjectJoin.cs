using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Studies.Checks;

/// <summary>Gives each recording of a source the cells of its subject's row in a table of participants.</summary>
/// <param name="name">The table's file.</param>
/// <param name="subjects">Its rows.</param>
internal sealed class SubjectJoin(string name, IReadOnlyList<ManifestRow> subjects)
{
    private readonly Dictionary<string, ManifestRow> _rows =
        subjects.ToDictionary(row => SubjectTable.KeyOf(row.Site, row.Subject));

    /// <summary>The recordings, in their order. Those of a subject with no row have blanks.</summary>
    public List<ListedRecording> Apply(List<ListedRecording> listed, List<Problem> problems)
    {
        var conflicts = new List<Problem>();
        var joined = listed.ConvertAll(one => Join(one, RowOf(one), conflicts));
        problems.AddLike(conflicts.DistinctBy(conflict => conflict.Place));
        return joined;
    }

    /// <summary>Checks that the table fits the recordings that the study keeps.</summary>
    public void Check(List<ListedRecording> kept, string place, List<Problem> problems, List<Notice> notices)
    {
        var people = kept.DistinctBy(one => SubjectTable.KeyOf(one.Site, one.Entry.Subject)).ToList();
        var absent = people.Where(one => RowOf(one) is null).Select(one => one.Entry.Subject).ToList();
        if (absent.Count > 0 && absent.Count == people.Count)
        {
            var bySite = subjects[0].Site is not null;
            problems.Add(new(place, $"{name} has no row for any subject of this source. It has "
                + $"{Few(subjects.Select(row => bySite ? $"{row.Site}/{row.Subject}" : row.Subject))}, and the recordings are of "
                + $"{Few(people.Select(one => bySite ? $"{one.Site}/{one.Entry.Subject}" : one.Entry.Subject))}."));
        }
        else if (absent.Count > 0)
        {
            notices.Add(new("unmatched", $"{name} has no row for {Count(absent.Count, "subject")} ({Few(absent)}), whose cells "
                + "in its columns are therefore blank."));
        }

        // A code means something only within its site.
        foreach (var shared in people.GroupBy(RowOf).Where(same => same.Key is not null && same.Count() > 1).Take(1))
        {
            problems.Add(new(shared.Key!.Place, $"The sites {Few(shared.Select(one => one.Site))} each have a subject "
                + $"{shared.Key.Subject}. Add a site column, to say whose row this is."));
        }
    }

    private ManifestRow? RowOf(ListedRecording one) =>
        _rows.GetValueOrDefault(SubjectTable.KeyOf(subjects[0].Site is null ? null : one.Site, one.Entry.Subject));

    private ListedRecording Join(ListedRecording one, ManifestRow? row, List<Problem> conflicts)
    {
        var columns = new Dictionary<string, string>(one.Entry.Columns);
        foreach (var column in subjects[0].Columns.Keys)
        {
            columns[column] = Agreed(column, row?.Columns[column]) ?? "";
        }

        return one with { Entry = one.Entry with { Label = Agreed(Column.Label, row?.Label), Columns = columns } };

        string? Agreed(string column, string? theirs)
        {
            var own = one.Cell(column);
            if (string.IsNullOrEmpty(theirs) || own is null or "" || MissingValues.IsCertain(own))
            {
                return string.IsNullOrEmpty(theirs) ? own : theirs;
            }

            if (Spelling.Fold(own) != Spelling.Fold(theirs))
            {
                conflicts.Add(new(row!.Place, $"Subject {row.Subject} has {column} {Spelling.Quote(theirs)} here and "
                    + $"{Spelling.Quote(own)} in the manifest, at {one.Entry.File}. Correct one, or rename the column."));
            }

            return own;
        }
    }
}
