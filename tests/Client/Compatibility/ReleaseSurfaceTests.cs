using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.Client.Compatibility;

/// <summary>All that a program could use of the first release is still there. More may be added.</summary>
public sealed partial class ReleaseSurfaceTests
{
    [Fact]
    public async Task Every_command_argument_and_option_is_still_in_the_help()
    {
        foreach (var (command, released) in Read<string>("help.json"))
        {
            var today = await Cli.RunAsync([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);

            Assert.NotEmpty(Entries(released));
            Assert.Empty(Entries(released).Except(Entries(today.Out)).Select(entry => $"{command}: {entry}"));
        }
    }

    [Fact]
    public async Task Every_key_of_the_JSON_and_of_the_study_schema_is_still_there()
    {
        using var copy = TempFolder.CopyOf(Repository.PathOf("tests/Fixtures/format-1"));
        File.Copy(Released("new.csv"), copy["new.csv"]);

        foreach (var (command, released) in Read<string[]>("keys.json"))
        {
            var today = await Cli.RunAsync([.. command.Split(' ').Select(arg => arg is ['.', '/', ..] ? copy[arg] : arg)]);

            Assert.Empty(released.Except(Paths(today.Json, "")).Select(key => $"{command}: {key}"));
        }
    }

    // The build fails if these files differ from the code.
    [Theory, InlineData("signals"), InlineData("learning")]
    public void Every_public_member_is_still_there(string library)
    {
        Assert.Empty(File.ReadLines(Released($"{library}.api.txt"))
            .Except(File.ReadLines(Repository.PathOf($"{library}/PublicAPI.Shipped.txt"))));
        Assert.DoesNotContain(
            "*REMOVED*", File.ReadAllText(Repository.PathOf($"{library}/PublicAPI.Unshipped.txt")), StringComparison.Ordinal);
    }

    private static string Released(string file) => Repository.PathOf($"tests/Fixtures/release-1/{file}");

    private static OrderedDictionary<string, T> Read<T>(string file) =>
        JsonSerializer.Deserialize<OrderedDictionary<string, T>>(File.ReadAllText(Released(file)))!;

    private static List<string> Entries(string help) => [.. Entry().Matches(help).Select(match => match.Groups[1].Value)];

    private static IEnumerable<string> Paths(JsonNode? node, string at) => (node switch
    {
        JsonObject map => map.SelectMany(entry => Paths(entry.Value, $"{at}/{entry.Key}")),
        JsonArray list => list.SelectMany(item => Paths(item, $"{at}[]")),
        _ => [],
    }).Append(at);

    // The left column of the help's tables, such as "-o, --output <FILE>".
    [GeneratedRegex(@"^  (\S+(?: \S+)*)  +\S", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
