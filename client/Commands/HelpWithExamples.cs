using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Biosweep.Client.Commands;

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var status = usual.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in ExamplesOf(parseResult.CommandResult.Command))
        {
            output.WriteLine($"  {example}");
        }

        return status;
    }

    private static IEnumerable<string> ExamplesOf(Command command) => command switch
    {
        Verb verb => verb.Examples,
        RootCommand => ["biosweep demo", "biosweep run study.yaml", "biosweep run --help"],
        _ => command.Subcommands.SelectMany(ExamplesOf),
    };
}
