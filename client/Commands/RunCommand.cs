using System.CommandLine;
using Biosweep.Application.Submitting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Runs a study and prints its results.</summary>
internal sealed class RunCommand : Verb
{
    private readonly Argument<string> _study = new("study")
    {
        Description = "A study file; `biosweep init` writes one to start from.",
    };
    private readonly Option<long?> _seed = Valued<long?>("--seed", "N", "Use this seed instead of the study's.");
    private readonly Option<bool> _detach = Flag(
        "--detach", "Not on a workspace: print the experiment's id and leave it running.");
    private readonly Option<bool> _dryRun = Flag("--dry-run", "Check the study and show what would run. Nothing is stored.");
    private readonly Option<bool> _json = JsonOption();
    private readonly ColumnOptions _columns;
    private readonly PlatformOptions _platform;

    public RunCommand()
        : base("run", "Run a study and print its results.", "biosweep run study.yaml", "biosweep run study.yaml --seed 2 --json")
    {
        Add(_study, _seed, _detach, _dryRun, _json);
        _columns = new(this);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var request = new RunRequest(args.GetRequiredValue(_study), args.GetValue(_seed), args.GetValue(_dryRun))
        {
            Columns = _columns.Choice(args),
        };
        await using var platform = _platform.Choose(args, terminal);
        if (args.GetValue(_detach) && !platform.IsShared)
        {
            throw new InputException("", "--detach needs a cluster or a hub: without one, the silo lives inside this command. "
                + "Leave it out, or set BIOSWEEP_STORAGE or BIOSWEEP_SERVER.");
        }

        if (platform.IsShared || !request.Columns.IsEmpty)
        {
            var identifiers = LocalManifests.FindIdentifiers(request);
            terminal.WarnAndConfirm(platform.IsShared ? identifiers : [], mayAsk: !request.DryRun);
        }

        if (request.DryRun)
        {
            var preview = await platform.PreviewAsync(request, cancellation);
            PreviewView.Print(terminal, preview, args.GetValue(_json));
            return 0;
        }

        var experiment = await platform.SubmitAsync(request, cancellation);
        if (!args.GetValue(_detach))
        {
            ResultPrinter.Print(terminal, platform.Flags, await experiment.FinishAsync(cancellation), args.GetValue(_json));
        }
        else
        {
            terminal.Say(args.GetValue(_json) ? $$"""{"id":"{{experiment.Id}}"}""" : experiment.Id);
        }

        return 0;
    }
}
