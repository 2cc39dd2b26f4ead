using Biosweep.Learning.Models;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>A map of a study file whose keys are known. A wrong value is reported, and then reads as absent.</summary>
internal sealed class StudySection
{
    private readonly OrderedDictionary<string, Entry> _entries = [];
    private readonly IReadOnlyList<Parameter> _keys;

    /// <summary>Reports the keys that are not among <paramref name="keys"/>. A missing or null node is an empty map.</summary>
    public StudySection(Node? node, string title, IReadOnlyList<Parameter> keys, FileProblems faults)
    {
        (_keys, Faults, Line) = (keys, faults, node?.Line ?? 0);
        var names = keys.Select(key => key.Name).ToList();
        if (node is not (null or MapNode or TextNode { IsNull: true }))
        {
            var hint = node is TextNode text && text.Text.Contains(':') ? " Put a space after each colon." : "";
            faults.Add(
                Line,
                $"Expected a map of keys for {title}, but it is {node.Shown}.{hint} The keys are {string.Join(", ", names)}.");
        }

        var entries = (node as MapNode)?.Entries ?? [];
        foreach (var entry in entries.Where(entry => names.Contains(entry.Key)))
        {
            _entries.Add(entry.Key, entry);
        }

        foreach (var entry in entries.Where(entry => !names.Contains(entry.Key)))
        {
            faults.Add(entry.Line, $"Unknown key {Spelling.Quote(entry.Key)} in {title}.{Advice(entry, names)}");

            // Read on as if it were spelt right, or one slip would also be reported as a missing key.
            if (Spelling.Nearest(entry.Key, names) is { } meant && entry.Value is not TextNode { IsBlank: true })
            {
                _entries.TryAdd(meant, entry with { Key = meant });
            }
        }
    }

    public FileProblems Faults { get; }

    public int Line { get; }

    public IEnumerable<Entry> Entries => _entries.Values;

    public Node? this[string key] => _entries.GetValueOrDefault(key)?.Value;

    public bool Has(string key) => _entries.ContainsKey(key);

    public int LineOf(string key) => _entries.GetValueOrDefault(key)?.Line ?? Line;

    public Parameter Rule(string key) => _keys.First(rule => rule.Name == key);

    public void Refuse(string key, string message) => Faults.Add(LineOf(key), message);

    public StudySection Child(string key, IReadOnlyList<Parameter> keys) => new(this[key], $"'{key}'", keys, Faults);

    public string? Text(string key) => this[key] is { } node ? Values.Text(node, key, Faults) : null;

    public IReadOnlyList<TextNode>? Texts(string key) => this[key] is { } node ? Values.Texts(node, key, Faults) : null;

    public string? Word(string key) => Setting(key)?.Word;

    /// <summary>The number; null for <c>none</c>; <paramref name="fallback"/> where the key is absent.</summary>
    public double? Number(string key, double? fallback = null) => Setting(key) is { } setting ? setting.Number : fallback;

    public bool Flag(string key)
    {
        var word = (this[key] as TextNode)?.Text.ToLowerInvariant();
        if (this[key] is { } node && word is not ("true" or "yes" or "on" or "false" or "no" or "off"))
        {
            Refuse(key, $"'{key}' is {node.Shown}. It must be true or false.");
        }

        return word is "true" or "yes" or "on";
    }

    private Setting? Setting(string key) => this[key] is { } node ? Values.Setting(node, Rule(key), Faults) : null;

    private static string Advice(Entry entry, List<string> names)
    {
        var isBare = entry.Value is TextNode { IsBlank: true };
        var home = HomeOf(entry.Key);
        var hint = isBare && entry.Key.Contains(':') ? " Put a space after the colon."
            : isBare && NumberText.Parse(entry.Key) is not null
            ? " Write a list in [brackets], and a fraction with a decimal point."
            : home is not null ? $" It belongs {home}; check the indentation."
            : Spelling.Suggest(entry.Key, names);
        return $"{hint} The keys here are {string.Join(", ", names)}.";
    }

    private static string? HomeOf(string key)
    {
        return Holds(StudyKeys.Study) ? "at the top level"
            : Holds(StudyKeys.Signal) ? "under 'signal'"
            : Holds(StudyKeys.Source) ? "in an entry of 'data'"
            : Holds(StudyKeys.Beats) ? "under 'beats'"
            : Holds(StudyKeys.Events) ? "under 'events'"
            : Holds(StudyKeys.Split) ? "under 'split'"
            : Holds(StudyKeys.Threshold) ? "under 'threshold'"
            : null;

        bool Holds(IReadOnlyList<Parameter> keys) => keys.Any(rule => rule.Name == key);
    }
}
