using System.Text.Json;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.Client.Compatibility;

/// <summary>All that a program could use of a release is still there. More may be added.</summary>
public sealed partial class ReleaseSurfaceTests
{
    [Theory, InlineData(1), InlineData(2)]
    public async Task Every_command_argument_and_option_is_still_in_the_help(int release)
    {
        foreach (var (command, released) in Read<string>(release, "help.json"))
        {
            var today = await Cli.RunAsync([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);

            Assert.NotEmpty(Entries(released));
            Assert.Empty(Entries(released).Except(Entries(today.Out)).Select(entry => $"{command}: {entry}"));
        }
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task Every_key_of_the_JSON_and_of_the_study_schema_is_still_there(int release)
    {
        using var copy = TempFolder.CopyOf(Repository.PathOf($"tests/Fixtures/format-{release}"));
        File.Copy(Released(release, "new.csv"), copy["new.csv"]);

        foreach (var (command, released) in Read<string[]>(release, "keys.json"))
        {
            var today = await Cli.RunAsync([.. command.Split(' ').Select(arg => arg is ['.', '/', ..] ? copy[arg] : arg)]);

            Assert.Empty(released.Except(JsonKeys.Of(today.Json)).Select(key => $"{command}: {key}"));
        }
    }

    // The build fails if these files differ from the code.
    [Theory, InlineData(1, "signals"), InlineData(1, "learning"), InlineData(2, "signals"), InlineData(2, "learning")]
    public void Every_public_member_is_still_there(int release, string library)
    {
        Assert.Empty(File.ReadLines(Released(release, $"{library}.api.txt"))
            .Except(File.ReadLines(Repository.PathOf($"{library}/PublicAPI.Shipped.txt"))));
        Assert.DoesNotContain(
            "*REMOVED*", File.ReadAllText(Repository.PathOf($"{library}/PublicAPI.Unshipped.txt")), StringComparison.Ordinal);
    }

    private static string Released(int release, string file) => Repository.PathOf($"tests/Fixtures/release-{release}/{file}");

    private static OrderedDictionary<string, T> Read<T>(int release, string file) =>
        JsonSerializer.Deserialize<OrderedDictionary<string, T>>(File.ReadAllText(Released(release, file)))!;

    private static List<string> Entries(string help) => [.. Entry().Matches(help).Select(match => match.Groups[1].Value)];

    // The left column of the help's tables, such as "-o, --output <FILE>".
    [GeneratedRegex(@"^  (\S+(?: \S+)*)  +\S", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
