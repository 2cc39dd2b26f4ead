using Biosweep.Application.Viewing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Recordings;

[Needs(Operation.View)]
internal sealed class ExperimentRecordingPage(SignalActions signals, ResultActions results) : SignalPage
{
    [FromRoute]
    public string Id { get; set; } = "";

    [FromRoute]
    public int Index { get; set; }

    [FromQuery]
    public int Variant { get; set; }

    protected override Task<OpenRecording> OpenAsync() => signals.OpenAsync(Id, Index, Variant, isRaw: As == Raw, Aborted);

    protected override async Task LoadAsync()
    {
        var submission = await results.SubmissionAsync(Id, Aborted);
        Trail = [Links.Experiments, new(submission.Study.Name, Links.Experiment(submission.Id))];
        Ways = [("study", "As the study prepared it"), (Raw, "Raw")];
    }
}
