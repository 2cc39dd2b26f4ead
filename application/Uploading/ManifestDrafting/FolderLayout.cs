using System.Text.RegularExpressions;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>Guesses what each level of folders stands for.</summary>
internal static partial class FolderLayout
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string SubjectWords = "subject|subj|sub|participant|patient|person|pat|pt|id|s|p";

    /// <summary>A column for each level whose names vary, and one of subjects if only the files' names show them.</summary>
    public static List<DraftColumn> Guess(IReadOnlyList<string> files)
    {
        var folders = files.Select(file => file.Split('/')[..^1]).ToList();
        List<DraftColumn> columns = [];
        for (var level = 0; level < folders.Max(parts => parts.Length); level++)
        {
            var cells = folders.ConvertAll(parts => level < parts.Length ? parts[level] : "");
            if (cells.Where(cell => cell.Length > 0).Distinct().ToList() is { Count: > 1 } names)
            {
                var (name, doubt) = Meaning(names, cells, columns);
                var isFree = name is not null && !columns.Exists(column => column.Name == name);
                columns.Add(isFree
                    ? new(name!, cells, $"from the folders at level {level + 1}.{doubt}")
                    : new(
                        $"folder{level + 1}",
                        cells,
                        $"the folders at level {level + 1} are kept under this name. Rename it as fits."));
            }
        }

        var codes = files.Select(file => SubjectInName().Match(Path.GetFileNameWithoutExtension(file)).Value).ToList();
        if (!columns.Exists(column => column.Name == Column.Subject) && codes.TrueForAll(code => code.Length > 0))
        {
            columns.Add(new(
                Column.Subject, codes, "from the code in each file's name. Each person must have one code in all their rows."));
        }

        return columns.ConvertAll(column => column.Name == Column.Subject ? WithSharedCodes(column, columns) : column);
    }

    private static (string? Name, string Doubt) Meaning(List<string> names, List<string> cells, List<DraftColumn> above)
    {
        const string OnePerson = " Each folder is taken for one person, and each person must have one code in all their rows.";
        var labels = above.Find(column => column.Name == Column.Label);
        return names switch
        {
            _ when names.TrueForAll(SiteName().IsMatch) => (Column.Site, ""),
            _ when names.TrueForAll(SetName().IsMatch) => ("set", ""),
            _ when names.TrueForAll(SessionName().IsMatch) => ("session", ""),
            _ when names.TrueForAll(SubjectName().IsMatch) => (Column.Subject, OnePerson),

            // Folders named 0, 1, 2 are as often classes as people.
            _ when names.TrueForAll(name => name.Length == 1 && char.IsAsciiDigit(name[0])) => (null, ""),
            _ when names.TrueForAll(name => NumberedName().IsMatch(name) && !ClassName().IsMatch(name)) =>
                (Column.Subject, OnePerson),
            _ when labels is null => (Column.Label, " If they are people rather than classes, move them to 'subject'."),
            _ when !Shared(cells, labels.Cells).Any() => (Column.Subject, OnePerson),
            _ => (null, ""),
        };
    }

    // Where numbering restarts in each class, one code stands for several people. Merging them cannot leak; parting them could.
    private static DraftColumn WithSharedCodes(DraftColumn subjects, List<DraftColumn> columns) =>
        columns.Find(column => column.Name == Column.Label) is { } labels
        && Shared(subjects.Cells, labels.Cells).FirstOrDefault() is { } code
            ? subjects with
            {
                Guess = $"{subjects.Guess} {Spelling.Quote(code)} occurs in several classes and is taken for the same person; "
                    + "if the numbering restarts in each class, give them different codes.",
            }
            : subjects;

    private static IEnumerable<string> Shared(IReadOnlyList<string> cells, IReadOnlyList<string> labels) =>
        cells.Zip(labels)
            .Distinct()
            .CountBy(pair => pair.First)
            .Where(code => code is { Key.Length: > 0, Value: > 1 })
            .Select(code => code.Key);

    [GeneratedRegex("^(site|cent(er|re)|hospital|clinic)([ _-].+|[0-9]+|[a-z])$", AnyCase)]
    private static partial Regex SiteName();

    [GeneratedRegex("^(train(ing)?|test(ing)?|val(id(ation)?)?|dev|fold[ _-]?[0-9]+)$", AnyCase)]
    private static partial Regex SetName();

    [GeneratedRegex("^((session|sess?|visit|day|week|trial|run|rep|take)[ _-]?[0-9]+|[0-9]{4}-?[0-9]{2}-?[0-9]{2}.*)$", AnyCase)]
    private static partial Regex SessionName();

    [GeneratedRegex($"^({SubjectWords})[ _-]?[0-9]+$", AnyCase)]
    private static partial Regex SubjectName();

    [GeneratedRegex($"(?<![a-z0-9])({SubjectWords})[ _-]?[0-9]+", AnyCase)]
    private static partial Regex SubjectInName();

    [GeneratedRegex(@"^\p{L}*[ _-]?[0-9]+$")]
    private static partial Regex NumberedName();

    [GeneratedRegex("^(class|label|group|grade|stage|type|level|gesture|task|exercise)", AnyCase)]
    private static partial Regex ClassName();
}
