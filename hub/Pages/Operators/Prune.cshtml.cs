using Biosweep.Application.Housekeeping;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Operators;

[Needs(Operation.Prune)]
internal sealed class PrunePage(OperatorActions operators) : ShellPage
{
    /// <summary>One to forget in any case.</summary>
    [FromQuery]
    public string? Experiment { get; set; }

    /// <summary>What would be removed or, after a prune, what was.</summary>
    public PruneResult? Plan { get; private set; }

    public Task<IActionResult> OnPostAsync(string[] agreed, bool cancel) => TryAsync(async () =>
    {
        Plan = await operators.PruneAsync(new(agreed, Experiment, cancel), CancellationToken.None);
        return Page();
    });

    public IEnumerable<TablePage> TablesOf(PruneResult plan) => new TablePage[]
    {
        new Table<KeyValuePair<string, KindTotal>>("kinds", plan.Removed ? "Removed" : "To remove")
            .Text("Kind", one => one.Key)
            .Number("Count", one => one.Value.Count)
            .Number("Size", one => one.Value.Bytes, one => Formats.Bytes(one.Value.Bytes))
            .Show([.. plan.Kinds.Where(kind => kind.Value.Count > 0)], Request),
        new Table<RemovedExperiment>("experiments", "Experiments")
            .Text("Study", one => one.Name)
            .Text("Id", one => one.Id)
            .Text("Why it goes", one => one.Running ? $"{one.Reason}; still running" : one.Reason)
            .Show(plan.Experiments, Request),
    }.Where(table => table.Counts.All > 0);

    protected override async Task LoadAsync() => Plan = await TryReadAsync(() => operators.PlanPruneAsync(Experiment, Aborted));
}
