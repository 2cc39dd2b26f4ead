using System.Text;
using Biosweep.Application.Editing;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Reports;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Results)]
internal sealed class DownloadsPage(ExperimentActions experiments, ResultActions results) : ExperimentPage(experiments, results)
{
    [BindProperty(SupportsGet = true)]
    public int? Trial { get; set; }

    [BindProperty]
    public string? Subject { get; set; }

    /// <summary>The model that was asked for, whose warnings are read before it is taken.</summary>
    public FittedModel? Fitted { get; private set; }

    public async Task<IActionResult> OnGetFilesAsync(FileKind kind) =>
        File(await Experiments.FilesAsync(Id, kind, Aborted), "application/zip", $"{kind.ToString().ToLowerInvariant()}.zip");

    public async Task<IActionResult> OnGetReportAsync() =>
        File(Encoding.UTF8.GetBytes(await Experiments.ReportAsync(Id, Aborted)), "text/html", "report.html");

    public async Task<IActionResult> OnGetStudyAsync()
    {
        var submission = await ResultActions.SubmissionAsync(Id, Aborted);
        return File(
            Encoding.UTF8.GetBytes(StudyForm.CopyOf(submission.Study, submission.Id).Text), "application/yaml", "study.yaml");
    }

    public Task<IActionResult> OnPostAsync() => TryAsync(async () =>
    {
        await LoadAsync();
        Fitted = await FitAsync();
        return Page();
    });

    public Task<IActionResult> OnPostModelAsync() => TryAsync(async () =>
    {
        await LoadStatusAsync();
        await Experiments.OpenAsync(Id, Operation.Export, Aborted);
        return File((await FitAsync()).Model.Encode().ToArray(), "application/octet-stream", "biosweep.model");
    });

    private Task<FittedModel> FitAsync() => ResultActions.ModelAsync(Status, new(TaskNumber, Trial, Subject?.Trim()), Aborted);
}
