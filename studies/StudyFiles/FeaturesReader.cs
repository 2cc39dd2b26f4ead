using Biosweep.Signals.Features;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>features</c> and <c>tables</c>.</summary>
internal static class FeaturesReader
{
    /// <summary>Each table's path by its name; null if there are none.</summary>
    public static Dictionary<string, string>? Tables(StudySection root)
    {
        if (root["tables"] is { } node and not (MapNode or TextNode { IsNull: true }))
        {
            root.Refuse("tables", $"'tables' is {node.Shown}. It must give each table a name, such as {{ own: features.csv }}.");
        }

        Dictionary<string, string> tables = [];
        foreach (var (line, name, value) in (root["tables"] as MapNode)?.Entries ?? [])
        {
            if (name.Length is 0 or > 50 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
            {
                root.Faults.Add(line, $"{Spelling.Quote(name)} cannot name a table. Use up to 50 letters, digits, _ and -.");
            }
            else if (name == OwnSetNames.ColumnSet || FeatureSets.Find(name) is not null)
            {
                root.Faults.Add(line, $"'{name}' means something else under 'features'. Give the table another name.");
            }
            else if (Values.Text(value, name, root.Faults) is { } path)
            {
                tables[name] = path.Replace('\\', '/');
            }
        }

        return tables.Count > 0 ? tables : null;
    }

    public static List<string> Read(StudySection root, bool hasBeats, string[] tables)
    {
        if (!root.Has("features"))
        {
            root.Faults.Add(0, $"The study has no 'features'. Add one or more of {Fitting(hasBeats)}.");
        }

        List<string> choices = [];
        foreach (var choice in root.Texts("features") ?? [])
        {
            var sets = Array.ConvertAll(choice.Text.Split('+', StringSplitOptions.TrimEntries), Spelt);
            var before = root.Faults.Count;
            foreach (var fault in sets.Distinct().Select(set => Fault(set, choice, hasBeats, tables)).OfType<string>())
            {
                root.Faults.Add(choice.Line, fault);
            }

            if (root.Faults.Count > before)
            {
                continue;
            }

            var joined = string.Join('+', sets);
            if (sets.Distinct().Count() < sets.Length || choices.Contains(joined))
            {
                root.Faults.Add(choice.Line, $"{choice.Shown} repeats a feature set. Name each once.");
                continue;
            }

            choices.Add(joined);
        }

        return choices;
    }

    private static string Spelt(string set) => OwnSetNames.IsColumn(set) && OwnSetNames.FeatureOf(set) is { } column
        ? $"{OwnSetNames.ColumnSet}.{ColumnSpelling.NameOf(column)}"
        : set;

    private static string? ColumnFault(string name) => OwnSetNames.FeatureOf(name) switch
    {
        null or "" => "'column' needs the name of a manifest's column, such as column.age.",
        Column.Label or Column.Subject or Column.File => $"'{name}' cannot be a feature: it is the class, or a name for one.",
        _ => null,
    };

    private static string? Fault(string name, TextNode choice, bool hasBeats, string[] tables) => FeatureSets.Find(name) switch
    {
        null when tables.Contains(OwnSetNames.SourceOf(name)) => null,
        null when OwnSetNames.IsColumn(name) => ColumnFault(name),
        null when name.Length == 0 => $"{choice.Shown} has a + with no feature set beside it.",
        null when name.Contains(',') => $"{choice.Shown} is no feature set. Write a list in [brackets].",
        null when name.Split('.') is [var prefix, _] && FeatureSets.Find(prefix) is { } set =>
            $"The set {prefix} has no feature {Spelling.Quote(name)}. {Spelling.Hint(name, set.Names(null, channels: 2))}",
        null =>
            $"Unknown feature set "
                + $"{Spelling.Quote(name)}.{Spelling.Suggest(name, [.. FeatureSets.All.Select(set => set.Name), .. tables])}"
            + $" The sets for this study are {string.Join(", ", [Fitting(hasBeats), .. tables])}.",
        { NeedsBeats: true } when !hasBeats =>
            $"'{name}' describes heartbeats, so the study needs 'beats: {{}}'. Without it, the sets are {Fitting(hasBeats)}.",
        { NeedsBeats: false } when hasBeats =>
            $"'{name}' describes a recording or a window, not a heartbeat. With 'beats', the sets are {Fitting(hasBeats)}.",
        _ => null,
    };

    private static string Fitting(bool hasBeats) => string.Join(", ", FeatureSets.Names(hasBeats));
}
