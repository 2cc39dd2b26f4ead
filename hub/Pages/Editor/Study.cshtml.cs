using System.Text;
using Biosweep.Application.Editing;
using Biosweep.Application.Submitting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage;
using Biosweep.Studies;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Editor;

/// <summary>
/// A study being written. The hub keeps nothing of it: each request brings the text, and each field with the value that it was
/// shown with, so that only the fields that were changed are written into the text.
/// </summary>
[Needs(Operation.Run), RequestSizeLimit(HubLimits.UploadBytes)]
internal sealed class StudyPage(DatasetActions datasets, ResultActions results, RunActions runs) : ShellPage
{
    public const string FileName = "study.yaml";

    [FromQuery]
    public string? Dataset { get; set; }

    /// <summary>The experiment whose study to start from, in place of a draft.</summary>
    [FromQuery]
    public string? Copy { get; set; }

    public StudyForm Form { get; private set; } = null!;

    public Preview? Preview { get; private set; }

    /// <summary>What is wrong with the study itself.</summary>
    public IReadOnlyList<Problem> Faults { get; private set; } = [];

    public ILookup<string?, Problem> FaultsByField => field ??= Faults.ToLookup(fault => Form.FieldOf(fault)?.Name);

    /// <summary>Checks it.</summary>
    public Task<IActionResult> OnPostAsync() => OnGetAsync();

    public IActionResult OnPostDownload() => File(Encoding.UTF8.GetBytes(Sent().Text), "application/yaml", FileName);

    public Task<IActionResult> OnPostRunAsync() => TryAsync(async () =>
    {
        // Sending the same form twice, as a double click does, starts one experiment.
        var form = Sent();
        var key = Keys.Hash(Encoding.UTF8.GetBytes(Typed("key") + form.Text));
        return LocalRedirect(Links.Experiment(await runs.SubmitAsync(await RequestOfAsync(form), key, Aborted)));
    });

    protected override async Task LoadAsync()
    {
        Form = Request.HasFormContentType ? Sent()
            : Copy is not null && await results.SubmissionAsync(Copy, Aborted) is var copied
            ? StudyForm.CopyOf(copied.Study, copied.Id)
            : Dataset is not null ? new(await datasets.DraftAsync(Dataset, Dataset, Aborted))
            : throw new InputException("", "A study starts from a dataset. Open one, and choose “Make a study”.");
        try
        {
            Preview = await runs.PreviewAsync(await RequestOfAsync(Form), Aborted);
        }
        catch (Exception fault) when (ProblemsOf(fault) is { } problems)
        {
            Faults = problems;
            Problems = Problems.Count == 0 ? []
                : [new("", "The study was not run. Mend what is marked below."), .. Problems.Except(problems)];
        }
    }

    private StudyForm Sent() => new StudyForm(Typed("study")).With(field =>
    {
        var now = string.Join(StudyField.Separator, Request.Form[field.Name].Order(StringComparer.Ordinal));
        return Request.Form.TryGetValue($"was.{field.Name}", out var was) && was != now ? now : null;
    });

    private async Task<StudyRequest> RequestOfAsync(StudyForm form)
    {
        var tables = new Dictionary<string, byte[]>();
        var files = Request.HasFormContentType ? Request.Form.Files : null;
        foreach (var (name, _) in files is [_, ..] ? new StudyRequest(form.Text).ToRun().Read([])?.NamedFiles ?? [] : [])
        {
            if (files!.FirstOrDefault(file => file.FileName == Path.GetFileName(name)) is { } sent)
            {
                await using var content = sent.OpenReadStream();
                await content.ReadExactlyAsync(tables[name] = new byte[sent.Length], Aborted);
            }
        }

        return new(form.Text, FileName, tables);
    }
}
