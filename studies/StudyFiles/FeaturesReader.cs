using Biosweep.Signals.Features;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>features</c>.</summary>
internal static class FeaturesReader
{
    public static List<string> Read(StudySection root, bool hasBeats)
    {
        if (!root.Has("features"))
        {
            root.Faults.Add(0, $"The study has no 'features'. Add one or more of {Fitting(hasBeats)}.");
        }

        List<string> choices = [];
        foreach (var choice in root.Texts("features") ?? [])
        {
            var sets = choice.Text.Split('+', StringSplitOptions.TrimEntries);
            var before = root.Faults.Count;
            foreach (var fault in sets.Distinct().Select(set => Fault(set, choice, hasBeats)).OfType<string>())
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

    private static string? Fault(string name, TextNode choice, bool hasBeats) => FeatureSets.Find(name) switch
    {
        null when name.Length == 0 => $"{choice.Shown} has a + with no feature set beside it.",
        null when name.Contains(',') => $"{choice.Shown} is no feature set. Write a list in [brackets].",
        null when name.Split('.') is [var prefix, _] && FeatureSets.Find(prefix) is { } set =>
            $"The set {prefix} has no feature {Spelling.Quote(name)}. {Spelling.Hint(name, set.Names(null, channels: 2))}",
        null => $"Unknown feature set {Spelling.Quote(name)}.{Spelling.Suggest(name, FeatureSets.All.Select(set => set.Name))}"
            + $" The sets for this study are {Fitting(hasBeats)}.",
        { NeedsBeats: true } when !hasBeats =>
            $"'{name}' describes heartbeats, so the study needs 'beats: {{}}'. Without it, the sets are {Fitting(hasBeats)}.",
        { NeedsBeats: false } when hasBeats =>
            $"'{name}' describes a recording or a window, not a heartbeat. With 'beats', the sets are {Fitting(hasBeats)}.",
        _ => null,
    };

    private static string Fitting(bool hasBeats) => string.Join(", ", FeatureSets.Names(hasBeats));
}
