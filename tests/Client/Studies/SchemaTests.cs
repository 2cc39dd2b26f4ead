using System.Text.Json;
using System.Text.Json.Nodes;
using Biosweep.Application.Demo;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;
using Json.Schema;
using static Biosweep.Tests.Client.Studies.StudyText;

namespace Biosweep.Tests.Client.Studies;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Text());

    /// <summary>Whether an editor would accept it. An editor types plain scalars, as the reader does not.</summary>
    internal static bool Accepts(string yaml)
    {
        return Schema.Evaluate(JsonSerializer.SerializeToElement(Typed(YamlTree.Parse(yaml, new("study.yaml"))!))).IsValid;

        static JsonNode? Typed(Node node) => node switch
        {
            MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Typed(entry.Value)))),
            ListNode list => new JsonArray([.. list.Values.Select(Typed)]),
            TextNode { IsNull: true } => null,
            TextNode { IsQuoted: false } text when NumberText.Parse(text.Text) is { } number => number,
            TextNode { IsQuoted: false, Text: "true" or "false" } text => text.Text == "true",
            _ => ((TextNode)node).Text,
        };
    }

    [Fact]
    public async Task The_command_prints_a_valid_schema() =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonSerializer.SerializeToElement((await Cli.RunAsync("schema")).Json)).IsValid);

    [Fact]
    public void Schema_and_reader_accept_every_example_as_written_and_as_resolved()
    {
        var examples = Directory.GetFiles(Repository.PathOf("examples"), "*.yaml")
            .Select(File.ReadAllText)
            .Concat(DemoKind.All.Select(kind => kind.Study));

        Assert.All(examples, text => Assert.True(Accepts(text) && Accepts(Written(Read(text)))));
    }

    [Fact]
    public void Schema_and_reader_agree_on_every_entry_of_the_catalogues()
    {
        var sets = FeatureSets.All.SelectMany(set => new[] { $"features: {set.Name}", $"beats: {{}}\nfeatures: {set.Name}" });
        var beyond = ModelCatalogue.All.SelectMany(model => model.Parameters.Select(parameter =>
            $"models: {{ {model.Name}: {{ {parameter.Name}: -1 }} }}"));
        var defaults =
            ModelCatalogue.All.SelectMany(model => model.Parameters.Select(parameter => parameter.Default).OfType<Setting>()
            .Where(setting => !model.Check(new([setting])).Any())
            .Select(setting => $"models: {{ {model.Name}: {{ {setting.Name}: [{setting.Text}] }} }}"));

        Assert.All(
            sets.Concat(beyond).Concat(defaults).Select(With),
            text => Assert.Equal(TryRead(text).Problems.Count == 0, Accepts(text)));
    }

    [Theory]
    [InlineData("colour: red")]
    [InlineData("signal: { notch: high }")]
    [InlineData("signal: { band: [1, 2, 3] }")]
    [InlineData("features: sodp+nothing")]
    [InlineData("classes: [one]")]
    [InlineData("data: { site: x }")]
    [InlineData("split: { folds: 1 }")]
    [InlineData("models: [svn]")]
    [InlineData("models: [knn: { trees: 5 }]")]
    public void Schema_and_reader_both_refuse(string lines)
    {
        Assert.False(Accepts(With(lines)));
        Assert.NotEmpty(TryRead(With(lines)).Problems);
    }
}
