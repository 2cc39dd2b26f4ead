using System.CommandLine;
using Biosweep.Application.Experiments;
using Biosweep.Client.Options;
using Biosweep.Client.Output;

namespace Biosweep.Client.Commands;

/// <summary>Shows how far experiments have come. It reads the store, and needs no silo.</summary>
internal sealed class StatusCommand : Verb
{
    private readonly Argument<string> _id = IdArgument();
    private readonly Option<bool> _json = JsonOption();
    private readonly PlatformOptions _platform;

    public StatusCommand()
        : base(
            "status",
            "Show how far one experiment has come, or list them all.",
            "biosweep status",
            "biosweep status last --json")
    {
        _id.Arity = ArgumentArity.ZeroOrOne;
        Add(_id, _json);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        var typed = args.GetValue(_id);
        var all = await platform.StatusAsync(typed, cancellation);
        if (args.GetValue(_json) && typed is null)
        {
            terminal.WriteJson(all, StatusJson.Default.ExperimentStatusArray);
        }
        else if (args.GetValue(_json))
        {
            terminal.WriteJson(all[0], StatusJson.Default.ExperimentStatus);
        }
        else if (all.Length == 0)
        {
            var isHub = _platform.Hub(args) is not null;
            terminal.Say(isHub ? "This hub has no experiment that you may see." : "No experiment has been run here.");
        }
        else
        {
            Listing.Print(terminal, [["Id", "Study", "Status", "Progress", "Submitted"], .. all.Select(Row)], _ => false);
            foreach (var line in all.SelectMany(status => Remarks(status, withProblems: typed is not null)))
            {
                terminal.Say(line);
            }
        }

        return 0;
    }

    private static IEnumerable<string> Remarks(ExperimentStatus status, bool withProblems) =>
        status.Waiting is { } reason ? [$"Experiment {status.Id} is waiting. {reason}"]
        : withProblems ? status.Problems
        : [];

    private static string[] Row(ExperimentStatus status)
    {
        var failed = status.Failed > 0 ? $", {status.Failed} failed" : "";
        return
        [
            status.Id, status.Name, status.Withdrawn ? $"{status.Status}, withdrawn data" : status.Status,
            status.Total == 0 ? "-" : $"{status.Done} of {status.Total} {status.Stage}{failed}",
            Listing.Time(status.SubmittedAt),
        ];
    }
}
