using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.StudyFiles.Yaml;

namespace Biosweep.Application.Editing;

/// <summary>The fields of a study. They come from the catalogues, so a new key, set or model needs nothing here.</summary>
internal static class StudyFields
{
    private static readonly string[] Flags = ["causal", "pairwise", "calibrate", "shared_subjects"];

    private static readonly string[] Elsewhere =
        ["name", "classes", "data", "tables", "signal", "beats", "events", "features", "split", "threshold", "models"];

    public static IReadOnlyList<FieldGroup> Of(MapNode study)
    {
        var name = Top("name");
        var isOneSource = study.At("data")?.Items is [MapNode];
        return
        [
            new("Study", [
                name with
                {
                    Value = (study.At("name") as TextNode)?.Text ?? name.Value,
                    Write = (root, typed) => root.With(["name"], typed.Trim() is [_, ..] text ? YamlNodes.Text(text) : null)!,
                },
                Top("classes"),
                .. StudyKeys.Source.Where(key => isOneSource && key.Name is "site" or "where")
                    .Select(key => Field(study, key, "data", "0")),
            ]),
            new("Signal", Section("signal", StudyKeys.Signal)),
            new("Heartbeats", [Beats(Top("beats")), .. StudyKeys.Beats.Select(key => Field(study, key, "beats"))], IsRare: true),
            new("Events", Section("events", StudyKeys.Events), IsRare: true),
            new("Features", [Features(study, Top("features"))]),
            new("Models", [Models(study, Top("models"))]),
            .. Parameters(study),
            new("Split", Section("split", StudyKeys.Split)),
            new("Evaluation", [.. StudyKeys.Study.Where(key => !Elsewhere.Contains(key.Name)).Select(key => Field(study, key))]),
            new("Threshold", Section("threshold", StudyKeys.Threshold), IsRare: true),
        ];

        StudyField Top(string key) => Field(study, StudyKeys.Study.First(known => known.Name == key));

        // A section goes with its last key, since an empty one may mean something.
        StudyField[] Section(string section, IEnumerable<Parameter> keys) =>
        [
            .. keys.Select(key => Field(study, key, section)).Select(field => field with
            {
                Write = (root, typed) => field.Write(root, typed) is var changed && changed.At(section) is MapNode { Entries: [] }
                    ? changed.With([section], null)!
                    : changed,
            }),
        ];
    }

    private static StudyField Field(Node study, Parameter key, params string[] parent)
    {
        var field = StudyField.At(study, key.Summary, [.. parent, key.Name]);
        return Flags.Contains(key.Name) ? field.Among(["true", "false"])
            : key is { Range: null, Words.Count: > 0 } ? field.Among(key.Words)
            : field;
    }

    private static StudyField Beats(StudyField field) => (field with
    {
        Help = "Whether each heartbeat is a row.",
        Value = field.Lines == default ? "" : "true",
        Lines = (field.Lines.First, field.Lines.First),
        Write = (root, typed) => root.With(["beats"], typed == "true" ? root.At("beats") ?? new MapNode(0, []) : null)!,
    }).Among(["true"]);

    private static StudyField Features(MapNode study, StudyField field) => Several(
        study,
        field with { Help = "Each is tried with every model. To join sets, write them with a + in the study file." },
        FeatureSets.All.Where(set => set.NeedsBeats == (study.At("beats") is not null)).Select(set => (set.Name, set.Summary)),
        item => [item is TextNode text ? text.Text : item.Flow()]);

    private static StudyField Models(MapNode study, StudyField field) => Several(
        study,
        field with { Help = "Each model that is ticked has its parameters below." },
        ModelCatalogue.All.Select(model => (model.Name, model.Summary)),
        NamesOf);

    private static IEnumerable<string> NamesOf(Node item) =>
        item is MapNode map ? map.Entries.Select(entry => entry.Key) : [item is TextNode text ? text.Text : item.Flow()];

    /// <summary>A list whose items are ticked. Those that stay keep their order and all that is written under them.</summary>
    private static StudyField Several(
        MapNode study, StudyField field, IEnumerable<(string Name, string Help)> known, Func<Node, IEnumerable<string>> namesOf)
    {
        List<string> present = [.. ItemsOf(study).SelectMany(namesOf).Distinct()];
        return field with
        {
            TakesSeveral = true,
            Choices = [.. present.Except(known.Select(one => one.Name)).Select(name => (name, "")), .. known],
            Value = string.Join(StudyField.Separator, present.Order(StringComparer.Ordinal)),
            Write = (root, typed) =>
            {
                var ticked = typed.Split(StudyField.Separator, StringSplitOptions.RemoveEmptyEntries);
                var kept = ItemsOf(root).Where(item => namesOf(item).Any(ticked.Contains)).Select(item =>
                    item is MapNode map ? map with { Entries = [.. map.Entries.Where(entry => ticked.Contains(entry.Key))] }
                        : item);
                return root.With([field.Name], new ListNode(0, [.. kept, .. ticked.Except(present).Select(YamlNodes.Text)]))!;
            },
        };

        IReadOnlyList<Node> ItemsOf(Node root) => root.At(field.Name)?.Items ?? [];
    }

    private static IEnumerable<FieldGroup> Parameters(MapNode study) =>
        from item in (study.At("models")?.Items ?? []).Index()
        from model in NamesOf(item.Item).Select(ModelCatalogue.Find).OfType<Model>()
        where model.Parameters.Count > 0
        select new FieldGroup($"Parameters of {model.Name}", [
            .. model.Parameters.Select(key => StudyField.At(
                study,
                key.Default is { } usual ? $"{key.Summary} By default {usual.Text}." : key.Summary,
                "models", Sentence.Of($"{item.Index}"), model.Name, key.Name)),
        ]);
}
