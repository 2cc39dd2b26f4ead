using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>
/// Makes values that differ only in case or spacing one, since a person spelt two ways would leak across a split.
/// </summary>
internal static class Respelling
{
    public const string Kind = "spelling";
    private const int MostListed = 5;

    /// <summary>Gives each value its commonest spelling, the first on a tie, and says what was changed.</summary>
    public static List<Notice> Unify(List<ManifestEntry> entries, IEnumerable<string> columns, string manifest)
    {
        List<Notice> notices = [];
        foreach (var column in columns.Where(name => name is not (Column.File or Column.Rate or Column.Annotations)))
        {
            List<string> changes = [];
            foreach (var same in entries.Where(entry => entry[column] is not null).GroupBy(entry => Identity(entry, column)))
            {
                var spellings = same.GroupBy(entry => entry.Cells[column]).ToList();
                var usual = Spelling.Tidy(spellings.MaxBy(spelling => spelling.Count())!.Key);
                foreach (var spelling in spellings.Where(spelling => spelling.Key != usual))
                {
                    if (spellings.Count > 1)
                    {
                        changes.Add($"{Spelling.Quote(spelling.Key)} (line {spelling.First().Line}) as {Spelling.Quote(usual)}");
                    }

                    foreach (var entry in spelling)
                    {
                        entry.Cells[column] = usual;
                    }
                }
            }

            Tell(changes, $"values of '{column}' that differ only in case or spacing are read as one");
        }

        Tell(
            LostZeros(entries), "these subjects count as different people, though a spreadsheet may just have dropped the zeros");
        return notices;

        void Tell(List<string> cases, string what)
        {
            if (cases.Count > 0)
            {
                var more = cases.Count > MostListed ? $"; and {cases.Count - MostListed} more" : "";
                notices.Add(new(Kind, $"In {manifest}, {what}: {string.Join("; ", cases.Take(MostListed))}{more}."));
            }
        }
    }

    private static List<string> LostZeros(List<ManifestEntry> entries) =>
    [
        .. entries.Where(entry => entry.Cells[Column.Subject].All(char.IsAsciiDigit))
            .GroupBy(entry => WithSite(entry, entry.Cells[Column.Subject].TrimStart('0')), entry => entry.Cells[Column.Subject])
            .Select(codes => codes.Distinct().ToList())
            .Where(codes => codes.Count > 1)
            .Select(codes => string.Join(" and ", codes.Select(Spelling.Quote))),
    ];

    private static string Identity(ManifestEntry entry, string column) =>
        column == Column.Subject ? WithSite(entry, Spelling.Fold(entry.Cells[column])) : Spelling.Fold(entry.Cells[column]);

    // A subject is a site and a code together. Folded text has no spaces, so one keeps the two apart.
    private static string WithSite(ManifestEntry entry, string code) => $"{Spelling.Fold(entry[Column.Site] ?? "")} {code}";
}
