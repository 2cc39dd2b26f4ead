using System.CommandLine;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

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
        await using var backend = await _backend.OpenAsync(args, cancellation);
        var forget = args.GetValue(_experiment) switch
        {
            null => null,
            "" => throw new InputException(_experiment.Name, "Give the experiment's id."),
            var typed => await ExperimentIds.ResolveAsync(backend, typed, cancellation),
        };
        var plan = await PlanAsync(backend, forget, cancellation);
        await new Pruner(backend.Store, terminal).CheckFormatsAsync(plan, cancellation);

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
            await RemoveAsync(backend, plan, forget, terminal, cancellation);
        }

        if (json)
        {
            terminal.WriteJson(writer => PruneView.Write(writer, plan, agreed));
        }
        else if (!plan.IsEmpty)
        {
            terminal.Say("");
            terminal.Say(agreed ? "All this was removed." : "Nothing was removed. Add --yes to remove all this for good.");
        }

        return 0;
    }

    private static async Task<PrunePlan> PlanAsync(Backend backend, string? forget, CancellationToken cancellation)
    {
        try
        {
            return await PrunePlan.MakeAsync(backend, forget, cancellation);
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException($"{damage.Message} What it lists is unknown, so nothing was removed. "
                + "Restore that file, or have the site withdraw the dataset and upload it again.");
        }
    }

    private static async Task RemoveAsync(
        Backend backend, PrunePlan shown, string? forget, Terminal terminal, CancellationToken cancellation)
    {
        // The question may have stood for hours.
        var unused = (await PlanAsync(backend, forget, cancellation)).Blobs.Select(blob => blob.Key).ToHashSet();
        if (!shown.Blobs.All(blob => unused.Contains(blob.Key)))
        {
            throw new StudyFailedException("The store has changed meanwhile, so nothing was removed. Run the command again.");
        }

        await new Pruner(backend.Store, terminal).RemoveAsync(shown, cancellation);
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
