using Biosweep.Application.Experiments;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Status)]
internal sealed class ExperimentsPage(ExperimentActions experiments) : ShellPage
{
    public IReadOnlyList<ExperimentStatus> All { get; private set; } = [];

    protected override async Task LoadAsync() => All = [.. Enumerable.Reverse(await experiments.ListAsync(Aborted))];
}
