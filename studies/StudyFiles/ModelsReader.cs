using Biosweep.Learning.Models;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>models</c>, and multiplies each model's lists out into a grid.</summary>
internal static class ModelsReader
{
    private static IEnumerable<string> Names => ModelCatalogue.All.Select(model => model.Name);

    public static List<WrittenGrid> Read(StudySection root, int featureChoices)
    {
        List<WrittenGrid> grids = [];
        if (root["models"] is not ({ Items.Count: > 0 } models and not MapNode { Entries.Count: 0 }))
        {
            root.Refuse("models", $"The study has no models. Under 'models', list one or more of {string.Join(", ", Names)}.");
            return grids;
        }

        var trials = 0.0;
        foreach (var entry in models.Items.SelectMany(item => Entries(item, root.Faults)))
        {
            if (ModelCatalogue.Find(entry.Key) is not { } model)
            {
                root.Faults.Add(entry.Line, Unknown(entry.Key));
                continue;
            }

            var before = root.Faults.Count;
            var section = new StudySection(entry.Value, $"'{model.Name}'", model.Parameters, root.Faults);
            var axes = section.Entries.Select(parameter => Axis(parameter, section)).ToList();

            // Counted before any point is made, since a few short lists multiply out to billions.
            trials += axes.Aggregate((double)Math.Max(featureChoices, 1), (product, axis) => product * axis.Count);
            if (trials > StudyLimits.Trials)
            {
                root.Faults.Add(entry.Line, Sentence.Of(
                    $"By here the study has {trials:0} trials, and the limit is {StudyLimits.Trials}. Sweep fewer values."));
                break;
            }

            // A parameter that was dropped would be reported again, as missing.
            var quiet = root.Faults.Count > before;
            var points = Multiply(axes).Where(point => Passes(model, point, section, entry.Line, quiet)).ToList();
            if (points.Count > 0)
            {
                grids.Add(new(new(model.Name, points), entry.Line));
            }
        }

        return grids;
    }

    private static IReadOnlyList<Entry> Entries(Node item, FileProblems faults)
    {
        switch (item)
        {
            case MapNode { Entries.Count: > 0 } map:
                return map.Entries;
            case TextNode { Text.Length: > 0 } name:
                return [new(name.Line, name.Text, new MapNode(name.Line, []))];
            default:
                faults.Add(item.Line, "An entry of 'models' must name a model, such as '- forest: { trees: 100 }'.");
                return [];
        }
    }

    private static string Unknown(string name) =>
        ModelCatalogue.All.Any(model => model.Parameters.Any(parameter => parameter.Name == name))
            ? $"'{name}' is a parameter, not a model. Indent it further than its model's name."
            : $"Unknown model {Spelling.Quote(name)}.{Spelling.Suggest(name, Names)} The models are {string.Join(", ", Names)}.";

    private static List<Setting> Axis(Entry parameter, StudySection section)
    {
        OrderedDictionary<string, Setting> settings = [];
        foreach (var item in Values.Items(parameter.Value, parameter.Key, section.Faults))
        {
            if (Values.Setting(item, section.Rule(parameter.Key), section.Faults) is { } setting
                && !settings.TryAdd(setting.Text, setting))
            {
                section.Faults.Add(item.Line, $"'{parameter.Key}' lists {Spelling.Quote(setting.Text)} twice. Remove one.");
            }
        }

        return [.. settings.Values];
    }

    private static IEnumerable<GridPoint> Multiply(List<List<Setting>> axes) =>
        axes.Exists(axis => axis.Count == 0)
            ? []
            : axes.Aggregate(
                (IEnumerable<GridPoint>)[new([])],
                (points, axis) => points.SelectMany(
                    point => axis.Select(setting => new GridPoint([.. point.Settings, setting]))));

    private static bool Passes(Model model, GridPoint point, StudySection section, int line, bool quiet)
    {
        var passes = true;
        foreach (var (parameter, message) in model.Check(point))
        {
            passes = false;
            if (!quiet || section.Has(parameter))
            {
                section.Faults.Add(section.Has(parameter) ? section.LineOf(parameter) : line, message);
            }
        }

        return passes;
    }
}

internal sealed record WrittenGrid(ModelGrid Grid, int Line);
