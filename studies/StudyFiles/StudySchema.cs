using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;

namespace Biosweep.Studies.StudyFiles;

/// <summary>
/// A JSON Schema for study files, made from the keys and catalogues that the reader uses, for editors to complete from.
/// </summary>
internal static class StudySchema
{
    public const string FileName = "study.schema.json";

    public static string Text()
    {
        var schema = Map(StudyKeys.Study, StudyShape);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "A biosweep study");
        schema["type"] = "object";
        schema["required"] = new JsonArray("features", "models");
        schema["anyOf"] = new JsonArray(Requires("data"), Requires("tables"));
        schema["if"] = Requires("beats");
        schema["then"] = Features(forBeats: true);
        schema["else"] = Features(forBeats: false);
        return schema.ToJsonString(
            new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    private static JsonObject StudyShape(Parameter key) => key.Name switch
    {
        "data" => OneOrMore(
            With(Map(StudyKeys.Source, PartShape), "oneOf", new JsonArray(Requires("dataset"), Requires("recordings")))),
        "signal" => Map(StudyKeys.Signal, PartShape),
        "beats" => Map(StudyKeys.Beats, PartShape),
        "events" => Map(StudyKeys.Events, PartShape),
        "split" => Map(StudyKeys.Split, PartShape),
        "threshold" => Map(StudyKeys.Threshold, PartShape),
        "features" => OneOrMore(Typed("string")),
        "classes" => AnyOf(With(ListOf(Name()), "minItems", 2), With(MapOf(OneOrMore(Name())), "minProperties", 2)),
        "tables" => MapOf(Typed("string")),
        "seed" => Typed("integer"),
        "models" => OneOrMore(Models()),
        _ => PartShape(key),
    };

    private static JsonObject PartShape(Parameter key) => key.Name switch
    {
        "pairwise" or "calibrate" or "shared_subjects" or "causal" => Typed("boolean"),
        "channels" => Swept(OneOrMore(Name())),
        "test" or "normalise" or "groups" => OneOrMore(Name()),
        "window" or "resample" => Swept(Value(key)),
        "where" => MapOf(OneOrMore(Name())),
        "band" => Swept(AnyOf(
            With(With(ListOf(Positive()), "minItems", 2), "maxItems", 2), Choice(StudyKeys.None, "No band-pass filter."))),
        _ => key.Range is null && key.Words.Count == 0 ? Name() : Value(key),
    };

    private static JsonObject Models()
    {
        var models = ModelCatalogue.All;
        var grids = Map(
            [.. models.Select(model => new Parameter(model.Name, model.Summary))],
            key => Map(ModelCatalogue.Find(key.Name)!.Parameters, parameter => OneOrMore(Value(parameter))));
        return AnyOf([With(grids, "type", "object"), .. models.Select(model => Choice(model.Name, model.Summary))]);
    }

    private static JsonObject Features(bool forBeats)
    {
        var sets = FeatureSets.All.Where(set => set.NeedsBeats == forBeats).ToList();
        var any = $@"(({string.Join('|', sets.Select(set => set.Name))})(\.\w+)?|{OwnSetNames.ColumnSet}\.[^+]+)";
        var joined = With(Typed("string"), "pattern", $@"^{any}( *\+ *{any})*$");
        var choice = AnyOf([.. sets.Select(set => Choice(set.Name, set.Summary)), With(Typed("string"), "pattern", ".")]);

        // A table may have any name, so only a study with none is held to the catalogue's.
        return With(With(Having(choice), "if", Requires("tables")), "else", Having(joined));

        static JsonObject Having(JsonObject choice) =>
            new() { ["properties"] = new JsonObject { ["features"] = OneOrMore(choice) } };
    }

    private static JsonObject Value(Parameter rule)
    {
        List<JsonObject> kinds = [];
        if (rule.Range is var (min, max))
        {
            kinds.Add(new() { ["type"] = rule.WholeNumber ? "integer" : "number", ["minimum"] = min, ["maximum"] = max });
        }

        if (rule.Words.Count > 0)
        {
            kinds.Add(new() { ["enum"] = new JsonArray([.. rule.Words.Select(word => (JsonNode)word)]) });
        }

        if (rule.TakesMap)
        {
            kinds.Add(MapOf(Positive()));
        }

        return kinds is [var only] ? only : AnyOf([.. kinds]);
    }

    private static JsonObject Map(IReadOnlyList<Parameter> keys, Func<Parameter, JsonObject> shape)
    {
        JsonObject properties = [];
        foreach (var key in keys)
        {
            properties[key.Name] =
                With(shape(key), "description", key.Default is { } usual ? $"{key.Summary} Default: {usual.Text}." : key.Summary);
        }

        // A key with nothing under it is null to an editor, and an empty map to the reader.
        JsonArray types = new("object", "null");
        return new() { ["type"] = types, ["properties"] = properties, ["additionalProperties"] = false };
    }

    // The reader keeps 007 and yes as text, though an editor takes them for a number and a flag.
    private static JsonObject Name() => new() { ["type"] = new JsonArray("string", "number", "boolean") };

    private static JsonObject Positive() => With(Typed("number"), "exclusiveMinimum", 0);

    private static JsonObject Choice(string word, string summary) => new() { ["const"] = word, ["description"] = summary };

    private static JsonObject OneOrMore(JsonObject item) => AnyOf(item, ListOf(item.DeepClone()));

    // The alternatives stand side by side, so that the single ones keep their place in the schema.
    private static JsonObject Swept(JsonObject value)
    {
        value["anyOf"]!.AsArray().Add((JsonNode)ListOf(value.DeepClone()));
        return value;
    }

    private static JsonObject ListOf(JsonNode item) => new() { ["type"] = "array", ["items"] = item, ["minItems"] = 1 };

    private static JsonObject MapOf(JsonObject value) => With(Typed("object"), "additionalProperties", value);

    private static JsonObject AnyOf(params JsonNode[] options) => new() { ["anyOf"] = new JsonArray(options) };

    private static JsonObject Requires(string key) => new() { ["required"] = new JsonArray((JsonNode)key) };

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject With(JsonObject schema, string keyword, JsonNode value)
    {
        schema[keyword] = value;
        return schema;
    }
}
