using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>A value of a column as it was written.</summary>
/// <param name="Text">The value.</param>
/// <param name="Site">The site of its row.</param>
/// <param name="Place">Where to find it, such as <c>line 12</c>.</param>
internal sealed record Written(string Text, string? Site, string Place);

/// <summary>
/// The spellings of one column's values, in a manifest or in all of a study's sources. A person who is spelt in two ways would
/// leak across a split, so what is certainly the same becomes one, and what may be is pointed out.
/// </summary>
internal sealed class Respelling
{
    private const string Kind = "spelling";
    private const int MostListed = 5;

    private readonly string _column;
    private readonly Dictionary<string, string> _usual = [];
    private readonly List<string> _changes = [];

    /// <summary>Gives each value its commonest spelling, the first on a tie.</summary>
    public Respelling(string column, IEnumerable<Written> values)
    {
        _column = column;
        var spellings = values.GroupBy(
            value => Scoped(column, value.Site, value.Text), (key, own) => new Spelt(key, own.First(), own.Count()));
        foreach (var same in spellings.GroupBy(one => Scoped(column, one.First.Site, Spelling.Fold(one.First.Text))))
        {
            var (usual, varies) = (Spelling.Tidy(same.MaxBy(one => one.Count)!.First.Text), same.Count() > 1);
            foreach (var (key, first, _) in same)
            {
                _usual[key] = usual;
                if (varies && first.Text != usual)
                {
                    _changes.Add($"{Spelling.Quote(first.Text)} ({first.Place}) as {Spelling.Quote(usual)}");
                }
            }
        }
    }

    /// <summary>For one of the values that it was given.</summary>
    public string UsualFor(string text, string? site) => _usual[Scoped(_column, site, text)];

    /// <summary>Says what was made one, if anything. <paramref name="where"/> is such as <c>In recordings.csv</c>.</summary>
    public IEnumerable<Notice> Merges(string where) => Tell(
        _changes,
        $"{where}, values of '{_column}' that differ only in case, spacing, the encoding of an accent or a final .0 are read "
            + "as one",
        "");

    /// <summary>Warns of the values that stay apart though they are much alike, and of subjects that are no code.</summary>
    public static IEnumerable<Notice> Doubts(string column, IEnumerable<Written> values, string where)
    {
        var isSubject = column == Column.Subject;
        var distinct = values.DistinctBy(value => Scoped(column, value.Site, value.Text)).ToList();
        var alike = distinct.GroupBy(value => Scoped(column, value.Site, Resemblance.Key(value.Text)))
            .Where(like => like.Count() > 1);
        var missing = distinct.Where(value => isSubject && MissingValues.IsPossible(value.Text));
        return
        [
            .. Tell(
                [.. alike.Select(Listed)],
                $"{where}, these values of '{column}' count as different{(isSubject ? " people" : "")}, though they may be one",
                $" If they are, spell them alike{(isSubject ? ", or one person may be both trained and tested on" : "")}."),
            .. Tell(
                [.. missing.Select(value => $"{Spelling.Quote(value.Text)} ({value.Place})")],
                $"{where}, a subject looks like a missing value",
                " Its rows count as one person, who is none of the others. Give each its own code, or delete it."),
        ];
    }

    private static string Listed(IEnumerable<Written> alike)
    {
        var isMixed = alike.DistinctBy(value => Resemblance.Alphabet(value.Text)).Count() > 1;
        return Wording.Few(alike.Select(value => Spelling.Quote(value.Text) + (isMixed ? Resemblance.Alphabet(value.Text) : "")));
    }

    private static IEnumerable<Notice> Tell(List<string> cases, string what, string advice)
    {
        var more = cases.Count > MostListed ? $"; and {cases.Count - MostListed} more" : "";
        return cases.Count == 0 ? [] : [new(Kind, $"{what}: {string.Join("; ", cases.Take(MostListed))}{more}.{advice}")];
    }

    // A subject is a site and a code together.
    private static string Scoped(string column, string? site, string key) => column == Column.Subject ? $"{site}\n{key}" : key;

    private sealed record Spelt(string Key, Written First, int Count);
}
