using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

/// <summary>An experiment's progress and, once it is done, its result.</summary>
[Needs(Operation.Status)]
internal sealed class ResultPage(Caller caller, ExperimentOrigins origins, ExperimentActions experiments, ResultActions results)
    : ExperimentPage(experiments, results)
{
    public bool MayControl { get; private set; }

    public Task<IActionResult> OnPostCancelAsync() => TryAsync(async () =>
        LocalRedirect(Links.Experiment((await Experiments.CancelAsync(Id, Aborted)).Id)));

    public Task<IActionResult> OnPostResumeAsync() => TryAsync(async () =>
        LocalRedirect(Links.Experiment((await Experiments.ResumeAsync(Id, Aborted)).Id)));

    protected override async Task LoadAsync()
    {
        await LoadStatusAsync();
        MayControl = caller.Person.MayControl(await origins.OfAsync(Status.Id));
        await (HasResults ? LoadResultsAsync() : Task.CompletedTask);
    }
}
