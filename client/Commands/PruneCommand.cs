using System.CommandLine;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Removes what was withdrawn and what nothing uses, having shown it first.</summary>
internal sealed class PruneCommand : Verb
{
    private readonly Option<string?> _experiment = Valued<string?>("--experiment", "ID", "Forget this experiment too.");
    private readonly Option<bool> _yes = Flag("--yes", "Remove without asking.");
    private readonly Option<bool> _cancel = Flag("--cancel", "Cancel running experiments that have to go.");
    private readonly Option<bool> _json = JsonOption();
    private readonly PlatformOptions _platform;

    public PruneCommand()
        : base(
            "prune",
            "Show what was withdrawn or is unused, and then remove it.",
            "biosweep prune",
            "biosweep prune --experiment 3fa9 --yes")
    {
        Add(_experiment, _yes, _cancel, _json);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        var (plan, accept) = await platform.PlanPruneAsync(args.GetValue(_experiment), cancellation);

        var json = args.GetValue(_json);
        if (!json)
        {
            PruneView.Print(terminal, plan);
            await terminal.Out.FlushAsync(cancellation);
        }

        var isAsked = !args.GetValue(_yes) && !json && !plan.IsEmpty && terminal.CanAsk;
        var running = Wording.Few(plan.Experiments.Where(gone => gone.Running).Select(gone => gone.Id));
        if (isAsked)
        {
            PruneView.Warn(terminal, plan);
        }

        var agreed = args.GetValue(_yes) || (isAsked && terminal.Ask(
            running.Length > 0 ? $"Cancel {running}, and remove all this for good?" : "Remove all this for good?"));
        var result = agreed ? await accept(isAsked || args.GetValue(_cancel), cancellation) : plan;
        if (agreed || !isAsked)
        {
            PruneView.Warn(terminal, result);
        }

        if (json)
        {
            terminal.WriteJson(result, HousekeepingJson.Default.PruneResult);
        }
        else if (!plan.IsEmpty)
        {
            var flags = running.Length > 0 ? "--yes --cancel" : "--yes";
            terminal.Say("");
            terminal.Say(agreed ? "All this was removed." : $"Nothing was removed. Add {flags} to remove all this for good.");
        }

        return 0;
    }
}
