using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Biosweep.Application.Experiments;
using Biosweep.Client.Output;
using Biosweep.Signals.Formats;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>The list of commands, and the one place where failures become messages and exit statuses.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int WrongInput = 2;
    private const int Interrupted = 130;

    public static RootCommand Create()
    {
        // In the order of a user's day.
        RootCommand root = new("Sweeps classifiers over EMG and ECG recordings. A research tool, not a medical device.")
        {
            new DemoCommand(),
            new FetchCommand(),
            new InspectCommand(),
            new FeaturesCommand(),
            new BeatsCommand(),
            new UploadCommand(),
            new AgentCommand(),
            new DatasetsCommand(),
            new InitCommand(),
            new SchemaCommand(),
            new RunCommand(),
            new StatusCommand(),
            new WaitCommand(),
            new CancelCommand(),
            new ResumeCommand(),
            new ResultsCommand(),
            new CompareCommand(),
            new ReportCommand(),
            new ExportCommand(),
            new PredictCommand(),
            new WithdrawCommand(),
            new PruneCommand(),
            new ServeCommand(),
            new UserCommand(),
            new AuditCommand(),
            new SiloCommand(),
            new SiteCommand(),
            new VerifyCommand(),
            new RestoreCommand(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        // A file may be named @something, and is no list of arguments.
        var parsed = Create().Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0 || StrayOptions(parsed).Any())
            {
                throw Refusal(parsed);
            }

            var status = parsed.CommandResult.Command is Verb verb && parsed.Action == verb.Action
                ? await Observation.RunAsync(verb, terminal, () => RunAsync(verb, parsed, terminal, cancellation))
                : parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Out.Flush();
            return status;
        }
        catch (OperationCanceledException stopped) when (cancellation.IsCancellationRequested)
        {
            terminal.Note($"Interrupted. {(stopped as InterruptedException)?.Message}".TrimEnd());
            return Interrupted;
        }
        catch (Exception fault)
        {
            var (status, lines) = Explain(fault);
            foreach (var line in lines)
            {
                terminal.Note(Secrets.Hide($"error: {line}"));
            }

            return status;
        }
    }

    private static async Task<int> RunAsync(Verb verb, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var running = Task.Run(() => verb.RunAsync(args, terminal, cancellation), CancellationToken.None);
        if (await Task.WhenAny(running, Task.Delay(Timeout.Infinite, cancellation)) != running
            && await Task.WhenAny(running, Task.Delay(verb.TimeToStop, CancellationToken.None)) != running)
        {
            throw new OperationCanceledException(cancellation);
        }

        return await running;
    }

    // The parser takes an unknown option for a file's name wherever it has room for one. After `--`, it is one.
    private static IEnumerable<string> StrayOptions(ParseResult parsed) => parsed.Tokens
        .TakeWhile(token => token.Type != TokenType.DoubleDash)
        .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
        .Select(token => token.Value)
        .Except(parsed.UnmatchedTokens);

    private static InputException Refusal(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name)).ToList();
        var nearest = StrayOptions(parsed).Concat(parsed.UnmatchedTokens)
            .Select(token => Spelling.Nearest(token, known))
            .FirstOrDefault(name => name is not null);
        var faults = StrayOptions(parsed).Select(option => $"There is no option {option}.")
            .Concat(parsed.Errors.Select(error => error.Message));
        var advice = nearest is null ? $"See `{PathOf(command)} --help`." : $"Did you mean {nearest}?";
        return new("", $"{string.Join(' ', faults)} {advice}");

        static string PathOf(Symbol symbol) =>
            symbol.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {symbol.Name}" : "biosweep";
    }

    private static (int Status, IEnumerable<object> Lines) Explain(Exception fault) => fault switch
    {
        InputException refusal => (WrongInput, refusal.Problems),
        not StoreException when MachineFault.IsBehind(fault) => (Failed, [MachineFault.Describe(fault)]),
        RecordingFormatException or NewerFormatException => (WrongInput, [fault.Message]),
        StudyFailedException failure => (Failed, failure.Problems),
        StoreException or IOException or UnauthorizedAccessException => (Failed, [fault.Message]),
        _ when Environment.GetEnvironmentVariable("BIOSWEEP_DEBUG") is "1" => (Failed, fault.ToString().Split('\n')),
        _ => (Failed, [$"{fault.Message} ({fault.GetType().Name}). This is a fault in biosweep; BIOSWEEP_DEBUG=1 shows where."]),
    };
}
