using Biosweep.Application.Viewing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Signals.Filters;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Recordings;

[Needs(Operation.View)]
internal sealed class DatasetRecordingPage(SignalActions signals, ResultActions results) : SignalPage
{
    [FromRoute]
    public string Name { get; set; } = "";

    [FromRoute(Name = "recording")]
    public string Id { get; set; } = "";

    [FromQuery]
    public string? Site { get; set; }

    [FromQuery]
    public int? Version { get; set; }

    protected override async Task<OpenRecording> OpenAsync()
    {
        var recipe = (As ??= Raw) switch
        {
            Raw => null,
            "emg" => SignalRecipe.Emg,
            "ecg" => SignalRecipe.Ecg,
            var experiment => (await results.SubmissionAsync(experiment, Aborted)).Study.Signal,
        };
        return await signals.OpenAsync(new(Name, Site, Version), Id, recipe, Aborted);
    }

    protected override async Task LoadAsync()
    {
        Trail = [Links.Datasets, new(Name, Links.Dataset(new(Name, Site, Version)))];
        Ways =
        [
            (Raw, "Raw"),
            ("emg", "As usual for EMG"),
            ("ecg", "As usual for ECG"),
            .. (await signals.StudiesOfAsync(Name, Aborted)).Select(one => (one.Id, $"As in {one.State.Name} ({one.Id})")),
        ];
    }
}
