using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Studies.Checks;

/// <summary>Looks for mix-ups in who and what a study's recordings are said to be of.</summary>
internal static class SubjectChecks
{
    private const string Kind = "subjects";
    private const string Where = "In the study's data";

    /// <summary>Equal codes at two sites are many if they are so many, and a tenth of the smaller site's.</summary>
    private const int ManyCodes = 3;

    /// <summary>Nearly all subjects have one class if no more than one in so many has several.</summary>
    private const int Rare = 5;

    /// <summary>The recordings with one spelling for each subject and label, whichever sources they come from.</summary>
    public static List<ListedRecording> Respell(List<ListedRecording> listed, IEnumerable<string> dividing, List<Notice> notices)
    {
        var (subjects, labels) = (Of(Column.Subject), Of(Column.Label));
        notices.AddRange([.. subjects.Merges(Where), .. labels.Merges(Where)]);
        listed = listed.ConvertAll(one => one.With(
            subjects.UsualFor(one.Entry.Subject, one.Site),
            one.Entry.Label is { } label ? labels.UsualFor(label, one.Site) : null));

        string[] used = [Column.Subject, Column.Label, Column.Site, .. dividing];
        notices.AddRange(used.Except([Column.File]).SelectMany(column => Respelling.Doubts(column, ValuesOf(column), Where)));
        return listed;

        Respelling Of(string column) => new(column, ValuesOf(column));

        IEnumerable<Written> ValuesOf(string column) => listed.Where(one => one.Cell(column) is { Length: > 0 })
            .Select(one => new Written(one.Cell(column)!, one.Site, one.Entry.File));
    }

    /// <summary>The warnings on recordings whose labels are in the study's classes, or that have none.</summary>
    public static IEnumerable<Notice> Warnings(Study study, List<ListedRecording> listed) =>
        [.. SharedCodes(study, listed), .. SeveralClasses(study, listed)];

    private static IEnumerable<Notice> SharedCodes(Study study, List<ListedRecording> listed)
    {
        if (study.Split is not { By: { } column, Per: null } split || column == Column.Subject)
        {
            return [];
        }

        // A split sets sites against each other if each lies wholly on one side.
        var sites = (
            from one in listed
            group one by one.Site into site
            let sides = site.Select(SideOf).Distinct().ToList()
            where sides.Count == 1
            select new SiteCodes(site.Key, sides[0], [.. site.Select(one => one.Entry.Subject).DistinctBy(Resemblance.Key)]))
            .ToList();
        return (
            from same in sites.SelectMany(site => site.Codes, (site, code) => (Site: site, Code: code))
                .GroupBy(one => Resemblance.Key(one.Code))
            let first = same.First()
            from other in same
            where other.Site.Side != first.Site.Side
            group first.Code by (One: first.Site, Other: other.Site) into codes
            let fewest = Math.Min(codes.Key.One.Codes.Count, codes.Key.Other.Codes.Count)
            where codes.Count() >= Math.Max(ManyCodes, fewest / 10)
            select new Notice(
                Kind,
                $"The sites {codes.Key.One.Name} and {codes.Key.Other.Name} have {Count(codes.Count(), "subject code")} in "
                + $"common ({Few(codes)}), and the split sets them against each other. A code counts only within its site, so "
                + "if these are the same people, they are both trained and tested on. If not, give each site's codes a prefix."))
            .Take(5);

        string? SideOf(ListedRecording one) => split.Test is null ? one.Cell(column) : $"{split.Test.Contains(one.Cell(column))}";
    }

    private static IEnumerable<Notice> SeveralClasses(Study study, List<ListedRecording> listed)
    {
        var subjects = listed.Where(one => one.Entry.Label is not null)
            .ToLookup(one => $"{one.Site}/{one.Entry.Subject}", one => study.KnownClasses[study.ClassOf(one.Entry.Label!)].Name);
        var mixed = subjects.Where(classes => classes.Distinct().Count() > 1)
            .Select(classes => $"{classes.Key} is {string.Join(" and ", classes.Distinct())}").ToList();
        if (mixed.Count > 0 && mixed.Count * Rare <= subjects.Count)
        {
            yield return new(Kind, $"Of {Count(subjects.Count, "subject")}, all but {mixed.Count} have one label: "
                + $"{string.Join("; ", mixed.Take(5))}{(mixed.Count > 5 ? "; and more" : "")}. "
                + "Check that no label is wrong, and that no two people share a code.");
        }
    }

    private sealed record SiteCodes(string Name, string? Side, List<string> Codes);
}
