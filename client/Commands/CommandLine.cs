using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Grains.Studies;
using Biosweep.Signals.Formats;

namespace Biosweep.Client.Commands;

/// <summary>The list of commands, and the one place where failures become messages and exit statuses.</summary>
internal static class CommandLine
{
    public static RootCommand Create() =>
        new("Sweeps classifiers over EMG and ECG recordings. A research tool, not a medical device.")
        {
            // One line for each command, in the order of a user's day.
            new FetchCommand(),
            new InspectCommand(),
            new FeaturesCommand(),
            new InitCommand(),
            new SchemaCommand(),
        };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Create().Parse(args);
        try
        {
            return parsed.Errors.Count == 0 && parsed.CommandResult.Command is Verb verb && parsed.Action == verb.Action
                ? await verb.RunAsync(parsed, terminal, cancellation)
                : await parsed.InvokeAsync(
                    new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false }, cancellation);
        }
        catch (InputException refusal)
        {
            foreach (var problem in refusal.Problems)
            {
                terminal.Note($"error: {problem}");
            }

            return 2;
        }
        catch (RecordingFormatException refusal)
        {
            terminal.Note($"error: {refusal.Message}");
            return 2;
        }
        finally
        {
            await terminal.Out.FlushAsync(CancellationToken.None);
        }
    }
}
