using System.Globalization;
using Biosweep.Learning.Evaluation;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads a study file, and makes every check that needs no data.</summary>
internal static class StudyReader
{
    private const string Advice = "`biosweep init` writes one to start from.";

    /// <summary>
    /// Adds every problem. Wrong parts are dropped or take their defaults, so that checks on the data can still run;
    /// null means that the file is no study at all. A <paramref name="text"/> is read in place of the file.
    /// </summary>
    public static StudyFile? Read(string path, List<Problem> problems, string? text = null)
    {
        var faults = new FileProblems(path);
        var file = (text is null ? ReadRoot(path, faults) : ParseRoot(text, faults)) is { } root
            ? ReadStudy(path, new(root, "the study", StudyKeys.Study, faults))
            : null;
        faults.CopyTo(problems);
        return file;
    }

    private static MapNode? ReadRoot(string path, FileProblems faults)
    {
        if (!File.Exists(path))
        {
            var fault = Directory.Exists(path) ? "This is a folder, not a study file." : "There is no such study file.";
            faults.Add(0, $"{fault} {Advice}");
            return null;
        }

        try
        {
            return ParseRoot(TextFile.ReadAllText(path, StudyLimits.Bytes), faults);
        }
        catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
        {
            faults.Add(0, fault.Reason);
            return null;
        }
    }

    private static MapNode? ParseRoot(string text, FileProblems faults)
    {
        var root = YamlTree.Parse(text, faults);
        if (root is not (null or MapNode))
        {
            faults.Add(0, $"This is not a study file, which has the keys data, features and models. {Advice}");
        }

        return root as MapNode;
    }

    private static StudyFile ReadStudy(string path, StudySection root)
    {
        var signal = root.Child("signal", StudyKeys.Signal);
        var beats = root.Has("beats") ? root.Child("beats", StudyKeys.Beats) : null;
        var split = root.Child("split", StudyKeys.Split);
        var tables = FeaturesReader.Tables(root);
        var features = FeaturesReader.Read(root, hasBeats: beats is not null, [.. tables?.Keys ?? Enumerable.Empty<string>()]);
        var usual = beats is null ? FeatureSets.DefaultSignal(features.SelectMany(Study.SetsOf)) : SignalRecipe.Ecg;
        var sweep = SignalReader.Sweep(signal, usual, hasBeats: beats is not null);
        var sources = DataReader.Read(root, sweep.Variants[0].Channels ?? [new() { Number = 1 }], tables?.Values.First());
        var models = ModelsReader.Read(root, features.Count * sweep.Variants.Count);
        var events = SignalReader.Events(root);
        var study = new Study
        {
            Name = root.Text("name") ?? Path.GetFileNameWithoutExtension(path),
            Data = [.. sources.Select(source => source.Source)],
            Signal = sweep.Variants[0].Signal,
            Sweep = sweep.Keys.Count == 0 ? null
                : sweep.Keys.Contains("channels") ? sweep
                : sweep with { Variants = [.. sweep.Variants.Select(variant => variant with { Channels = null })] },
            Events = events,
            Beats = beats is null ? null : SignalReader.Window(beats),
            BeatsPerClass = (int?)beats?.Number("per_class"),
            DetectBeats = beats?.Word("from") == StudyKeys.Detected,
            Adapt = beats?.Number("adapt"),
            Features = features,
            Tables = tables,
            Groups = Columns(root, "groups")?.Distinct().ToList(),
            Classes = ClassesReader.Read(root, caseMatters: beats is not null || events is { From: not EventSource.Manifest }),
            Normalise = Columns(root, "normalise"),
            Smooth = (int?)root.Number("smooth") is > 1 and var voters ? voters : null,
            Pairwise = root.Flag("pairwise"),
            Screen = root.Number("screen"),
            Split = SplitReader.Read(split, hasSeveralRows: beats is not null || signal.Has("window") || root.Has("events")),
            Nested = root.Word("select") != StudyKeys.None,
            MetricName = root.Word("metric") is var metric && metric != Metric.BalancedAccuracy.Name ? metric : null,
            JackknifeIntervals = root.Word("intervals") != StudyKeys.Percentile,
            Calibrate = root.Flag("calibrate"),
            Threshold = ThresholdReader.Read(root),
            Permutations = (int?)root.Number("permutations"),
            Seed = Seed(root),
            Models = [.. models.Select(model => model.Grid)],
        };

        CheckTogether(study, root, sources);
        Dictionary<string, string> places = new() { [""] = root.Faults.PlaceOf(0) };
        Mark("", root);
        Mark("signal.", signal);
        Mark("split.", split);
        for (var i = 0; i < sources.Count; i++)
        {
            places[$"data.{i}"] = root.Faults.PlaceOf(sources[i].Section.Line);
            Mark($"data.{i}.", sources[i].Section);
        }

        for (var i = 0; i < models.Count; i++)
        {
            places[$"models.{i}"] = root.Faults.PlaceOf(models[i].Line);
        }

        return new(path, study, places);

        void Mark(string prefix, StudySection section)
        {
            foreach (var entry in section.Entries)
            {
                places[prefix + entry.Key] = root.Faults.PlaceOf(entry.Line);
            }
        }
    }

    private static List<string>? Columns(StudySection root, string key) =>
        root.Texts(key)?.Select(column => ColumnSpelling.NameOf(column.Text)).ToList();

    private static void CheckTogether(Study study, StudySection root, List<WrittenSource> sources)
    {
        if (study is { Tables: not null, Features.Count: > 0 } && study.ReadsSignals && !root.Has("data"))
        {
            root.Refuse(
                "data", "The study needs signals, for its features or to cut its rows, so it needs 'data' as well as 'tables'.");
        }

        if (study.Sweep is not null && !study.ReadsSignals)
        {
            root.Refuse("signal", "No feature of this study is computed from the signal, so there is nothing to sweep here.");
        }

        if (study.Smooth is not null && study.Rows.Kind != RowKind.Window)
        {
            root.Refuse("smooth", "'smooth' is a vote over successive windows, so it needs 'window' under 'signal'.");
        }

        if (study.Sweep?.Keys.Contains("channels") == true && sources.Find(source => source.Section.Has("channels")) is { } own)
        {
            own.Section.Refuse("channels", "'channels' is swept under 'signal', so a source cannot have its own. Remove one.");
        }

        // A recording's windows all have its label, and overlapping ones would lie on both sides of the cut.
        if (study.Split.Within is not null && study.Rows.Kind == RowKind.Window
            && (study.Events is null
            || study.Signal.Step < (study.Sweep?.Variants.Max(one => one.Signal.Window) ?? study.Signal.Window)))
        {
            root.Refuse("split", (study.Events is null
                    ? "'within' needs every class in each recording, and all of a recording's windows have one label."
                    : "'within' would put overlapping windows on both sides.")
                + " For a model of each person, use { per: subject, by: COLUMN }.");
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
