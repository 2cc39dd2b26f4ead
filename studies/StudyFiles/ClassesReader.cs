using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>classes</c>: a list of labels, or a map from each class to its labels.</summary>
internal static class ClassesReader
{
    public static List<StudyClass>? Read(StudySection root, bool caseMatters)
    {
        if (root["classes"] is not { } node)
        {
            return null;
        }

        var faults = root.Faults;
        var before = faults.Count;
        var entries = (node as MapNode)?.Entries
            ?? [.. (root.Texts("classes") ?? []).Select(text => new Entry(text.Line, text.Text, text))];
        if (entries.Count > StudyLimits.Classes || (entries.Count < 2 && faults.Count == before))
        {
            root.Refuse("classes", $"A study tells 2 to {StudyLimits.Classes} classes apart, and 'classes' has {entries.Count}. "
                + "List them in [brackets], or leave the key out to use every label.");
            return null;
        }

        List<StudyClass> classes = [];
        Dictionary<string, string> owners = [];
        foreach (var entry in entries)
        {
            if (entry.Key.Length == 0)
            {
                faults.Add(entry.Line, "A class has no name. Write one before the colon.");
                continue;
            }

            List<string> labels = [];
            foreach (var label in Values.Texts(entry.Value, entry.Key, faults) ?? [])
            {
                // Beat symbols and markers differ by case; a manifest's labels do not.
                var identity = caseMatters ? label.Text : Spelling.Fold(label.Text);
                if (owners.TryAdd(identity, entry.Key))
                {
                    labels.Add(label.Text);
                }
                else if (owners[identity] != entry.Key)
                {
                    faults.Add(label.Line, $"The label {label.Shown} is in two classes, {Spelling.Quote(owners[identity])} and "
                        + $"{Spelling.Quote(entry.Key)}. Keep it in one.");
                }
            }

            if (labels.Count > 0)
            {
                classes.Add(new(entry.Key, labels));
            }
        }

        return classes.Count >= 2 ? classes : null;
    }
}
