using System.Globalization;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads a study file, and makes every check that needs no data.</summary>
internal static class StudyReader
{
    /// <summary>
    /// Adds every problem. Wrong parts are dropped or take their defaults, so that checks on the data can still run;
    /// null means that the file is no study at all.
    /// </summary>
    public static StudyFile? Read(string path, List<Problem> problems)
    {
        var faults = new FileProblems(path);
        var file = ReadRoot(path, faults) is { } root
            ? ReadStudy(path, new(root, "the study", StudyKeys.Study, faults))
            : null;
        faults.CopyTo(problems);
        return file;
    }

    private static MapNode? ReadRoot(string path, FileProblems faults)
    {
        const string Advice = "`biosweep init` writes one to start from.";
        if (!File.Exists(path))
        {
            var fault = Directory.Exists(path) ? "This is a folder, not a study file." : "There is no such study file.";
            faults.Add(0, $"{fault} {Advice}");
            return null;
        }

        try
        {
            var root = YamlTree.Parse(TextFile.ReadAllText(path, StudyLimits.Bytes), faults);
            if (root is not (null or MapNode))
            {
                faults.Add(0, $"This is not a study file, which has the keys data, features and models. {Advice}");
            }

            return root as MapNode;
        }
        catch (RecordingFormatException fault)
        {
            faults.Add(0, fault.Reason);
            return null;
        }
    }

    private static StudyFile ReadStudy(string path, StudySection root)
    {
        var signal = root.Child("signal", StudyKeys.Signal);
        var beats = root.Has("beats") ? root.Child("beats", StudyKeys.Beats) : null;
        var split = root.Child("split", StudyKeys.Split);
        var features = FeaturesReader.Read(root, hasBeats: beats is not null);
        var sources = DataReader.Read(root, SignalReader.Channels(signal) ?? [new() { Number = 1 }]);
        var models = ModelsReader.Read(root, features.Count);
        var study = new Study
        {
            Name = root.Text("name") ?? Path.GetFileNameWithoutExtension(path),
            Data = [.. sources.Select(source => source.Source)],
            Signal = SignalReader.Recipe(signal, hasBeats: beats is not null),
            Beats = beats is null ? null : SignalReader.Window(beats),
            BeatsPerClass = (int?)beats?.Number("per_class"),
            Features = features,
            Classes = ClassesReader.Read(root, hasBeats: beats is not null),
            Pairwise = root.Flag("pairwise"),
            Screen = root.Number("screen"),
            Split = SplitReader.Read(split, hasSeveralRows: beats is not null || signal.Has("window")),
            Nested = root.Word("select") != StudyKeys.None,
            Seed = Seed(root),
            Models = [.. models.Select(model => model.Grid)],
        };

        Dictionary<string, string> places = new() { [""] = root.FileProblems.PlaceOf(0) };
        Mark("", root);
        Mark("signal.", signal);
        Mark("split.", split);
        for (var i = 0; i < sources.Count; i++)
        {
            places[$"data.{i}"] = root.FileProblems.PlaceOf(sources[i].Section.Line);
            Mark($"data.{i}.", sources[i].Section);
        }

        for (var i = 0; i < models.Count; i++)
        {
            places[$"models.{i}"] = root.FileProblems.PlaceOf(models[i].Line);
        }

        return new(path, study, places);

        void Mark(string prefix, StudySection section)
        {
            foreach (var entry in section.Entries)
            {
                places[prefix + entry.Key] = root.FileProblems.PlaceOf(entry.Line);
            }
        }
    }

    // Not read as other numbers are, since a double would round a large seed.
    private static long Seed(StudySection root)
    {
        if (root["seed"] is not { } node)
        {
            return 1;
        }

        if (!long.TryParse((node as TextNode)?.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var seed))
        {
            root.Refuse("seed", $"'seed' is {node.Shown}. It must be a whole number of at most 18 digits.");
        }

        return seed;
    }
}
