using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using static Biosweep.Wording;

namespace Biosweep.Application.Uploading.Identifiers;

/// <summary>Finds the columns and file names of a manifest that look as if they identify people. It is a guess.</summary>
internal static class IdentifierScan
{
    // Long numbers under these names are measurements or codes of diagnoses.
    private static readonly string[] Harmless =
        IdentifierNames.Words("samples bytes size length count start end onset duration time timestamp dx diagnosis snomed icd");

    public static IEnumerable<Notice> Of(IReadOnlyList<ManifestRow> rows, Func<string, bool> isDecided) =>
        Find(rows).Where(suspect => !isDecided(suspect.Column)).Select(suspect => suspect.Notice);

    public static IEnumerable<Suspect> Find(IReadOnlyList<ManifestRow> rows)
    {
        var columns = rows.SelectMany(row => row.Columns.Keys).Distinct().Where(name => name != Column.Rate).ToList();
        var kinds = columns.ToDictionary(column => column, column => KindOf(column, rows));
        foreach (var column in columns.Where(column => kinds[column] is not null))
        {
            yield return new(column, kinds[column]!, Cells: null);
        }

        var personal = columns.FindAll(column => kinds[column] == "names");
        (string Column, Func<ManifestRow, string> Cell)[] needed =
            [(Column.Subject, row => row.Subject), (Column.File, row => row.File)];
        foreach (var (column, cell) in needed)
        {
            var found = rows
                .Select(row => (Text: cell(row), Kind: KindOfName(cell(row), personal.Select(row.Columns.GetValueOrDefault))))
                .Where(name => name.Kind is not null)
                .Distinct()
                .ToList();
            if (found.Count > 0)
            {
                yield return new(column, Few(found.Select(name => name.Kind!).Distinct()), found.ConvertAll(name => name.Text));
            }
        }
    }

    private static string? KindOf(string column, IReadOnlyList<ManifestRow> rows)
    {
        var cells = rows.Select(row => (row.Subject, Text: row.Columns.GetValueOrDefault(column, "")))
            .Where(cell => cell.Text.Length > 0)
            .Distinct()
            .ToList();
        var texts = cells.Select(cell => cell.Text).Distinct().ToList();
        if (texts.Count == 0)
        {
            return null;
        }

        // A name or a number that identifies has one value for each person, where a class or a muscle is shared.
        var isPersonal = texts.Count >= 0.9 * cells.Count;
        var isOnePerSubject = cells.DistinctBy(cell => cell.Subject).Count() >= 0.9 * cells.Count;
        return IdentifierNames.KindOf(column)
            ?? texts.Select(IdentifierValues.KindIn).FirstOrDefault(kind => kind is not null)
            ?? (!isPersonal || IdentifierNames.Words(column).Intersect(Harmless).Any() ? null
                : Most(IdentifierValues.IsLongNumber) ? "record or telephone numbers"
                : isOnePerSubject && texts.Count > 1 && Most(IdentifierValues.IsLikeFullName) ? "names"
                : null);

        bool Most(Func<string, bool> test) => texts.Count(test) > texts.Count / 2;
    }

    /// <param name="name">A subject's code or a file's name.</param>
    /// <param name="personal">The same row's cells in the columns that hold names.</param>
    private static string? KindOfName(string name, IEnumerable<string?> personal)
    {
        var stem = Path.HasExtension(name) && Path.GetExtension(name).Length <= 5 ? Path.ChangeExtension(name, null) : name;
        var words = IdentifierNames.Words(stem).Where(word => word.Length > 2);
        return IdentifierValues.KindIn(stem)
            ?? (IdentifierValues.HasLongNumber(stem) ? "record numbers"
                : personal.Any(cell => IdentifierNames.Words(cell ?? "").Intersect(words).Any()) ? "names"
                : IdentifierValues.IsLikeFullName(stem) && stem == name ? "names"
                : null);
    }
}
