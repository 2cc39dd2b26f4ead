using System.CommandLine;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Removes what was withdrawn and what nothing uses, having shown it first.</summary>
internal sealed class PruneCommand : Verb
{
    private readonly Option<string?> _experiment = new("--experiment")
    {
        Description = "Forget this experiment too.",
        HelpName = "ID",
    };

    private readonly Option<bool> _yes = new("--yes") { Description = "Remove without asking." };
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public PruneCommand()
        : base(
            "prune",
            "Show what was withdrawn or is unused, and then remove it.",
            "biosweep prune",
            "biosweep prune --experiment 3fa9 --yes")
    {
        Add(_experiment);
        Add(_yes);
        Add(_json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = await _backend.OpenAsync(args, terminal, cancellation);
        var pruner = new Pruner(backend, terminal);
        var plan = await pruner.PlanAsync(args.GetValue(_experiment), cancellation);

        var json = args.GetValue(_json);
        if (!json)
        {
            PruneView.Print(terminal, plan);
            await terminal.Out.FlushAsync(cancellation);
        }

        PruneView.Warn(terminal, plan);
        var agreed = args.GetValue(_yes) || (!json && !plan.IsEmpty && Confirm(terminal));
        if (agreed && !plan.IsEmpty)
        {
            await pruner.RemoveAsync(plan, cancellation);
        }

        if (json)
        {
            terminal.WriteJson(plan.Result(agreed), HousekeepingJson.Default.PruneResult);
        }
        else if (!plan.IsEmpty)
        {
            terminal.Say("");
            terminal.Say(agreed ? "All this was removed." : "Nothing was removed. Add --yes to remove all this for good.");
        }

        return 0;
    }

    // Only someone who has seen the list can agree to it.
    private static bool Confirm(Terminal terminal)
    {
        if (!terminal.ErrorIsScreen || Console.IsInputRedirected || Console.IsOutputRedirected)
        {
            return false;
        }

        terminal.Error.Write("Remove all this for good? [y/N] ");
        return Console.ReadLine()?.Trim().ToUpperInvariant() is "Y" or "YES";
    }
}
