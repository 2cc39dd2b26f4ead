using System.CommandLine;
using System.CommandLine.Parsing;
using Biosweep.Client.Commands;

namespace Biosweep.Tests.EndToEnd.Manual;

public sealed class CommandSyntaxTests
{
    [Fact]
    public void Every_command_in_a_block_of_the_manual_parses()
    {
        var calls = Page.All.SelectMany(page => page.Lines("sh", "console", "powershell")).SelectMany(ShellLine.Calls).ToList();

        Assert.NotEmpty(calls);
        Assert.All(calls, call => Assert.Empty(Faults(call)));
    }

    // A sentence may leave out the arguments.
    [Fact]
    public void Every_command_in_a_sentence_names_a_real_verb_and_options()
    {
        var calls = Page.All.SelectMany(page => page.InlineCode).SelectMany(ShellLine.Calls).ToList();

        Assert.NotEmpty(calls);
        Assert.All(calls, call => Assert.Empty(Unknown(CommandLine.Create().Parse(call))));
    }

    [Fact]
    public void Every_commands_help_ends_with_examples_of_it_that_parse() => Assert.All(Paths(CommandLine.Create()), path =>
    {
        using var help = new StringWriter();
        CommandLine.Create().Parse([.. path, "--help"]).Invoke(new() { Output = help });
        var lines = help.ToString().Split("Examples:")[1].Split('\n', StringSplitOptions.TrimEntries);
        var examples = lines.SelectMany(ShellLine.Calls).ToList();

        Assert.Contains(examples, example => example.Take(path.Length).SequenceEqual(path));
        Assert.All(examples, example => Assert.Empty(Faults(example)));
    });

    [Theory]
    [InlineData("biosweep rnu study.yaml")]
    [InlineData("biosweep run")]
    [InlineData("biosweep run --dryrun")]
    [InlineData("URL=$(biosweep site add clinic --days many)")]
    [InlineData("A=1 out/biosweep results last --jsno | jq .")]
    public void A_wrong_command_is_noticed(string line) => Assert.NotEmpty(Faults(Assert.Single(ShellLine.Calls(line))));

    private static IEnumerable<string> Faults(string[] call)
    {
        var parsed = CommandLine.Create().Parse(call);
        return parsed.Errors.Select(error => error.Message).Concat(Unknown(parsed));
    }

    // The parser takes a misspelt option for a file's name where one may stand.
    private static IEnumerable<string> Unknown(ParseResult parsed) => parsed.UnmatchedTokens.Concat(parsed.Tokens
        .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
        .Select(token => token.Value));

    private static IEnumerable<string[]> Paths(System.CommandLine.Command command) =>
        command.Subcommands.SelectMany(sub => Paths(sub).Select(path => (string[])[sub.Name, .. path])).Prepend([]);
}
