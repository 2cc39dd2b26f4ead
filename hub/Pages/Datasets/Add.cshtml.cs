using Biosweep.Application.Uploading;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Datasets;

[Needs(Operation.Files)]
internal sealed class AddDatasetPage(LaptopActions laptop) : ShellPage
{
    [FromQuery]
    public string? Folder { get; set; }

    /// <summary>A manifest other than the folder's usual one.</summary>
    [FromQuery(Name = "file")]
    public string? Chosen { get; set; }

    public FolderListing Listing { get; private set; } = null!;

    /// <summary>Null if the folder has none.</summary>
    public string? ManifestPath { get; private set; }

    public TablePage? Rows { get; private set; }

    /// <summary>What adding would do, once the files have been checked.</summary>
    public UploadResult? Checked { get; private set; }

    public Task<IActionResult> OnPostDemoAsync() => TryAsync(async () =>
        Added(await laptop.AddDemoAsync(Typed("kind"), Aborted), "Its recordings are synthetic."));

    public Task<IActionResult> OnPostDraftAsync() => TryAsync(async () =>
    {
        await laptop.DraftManifestAsync(Folder);
        await LoadAsync();
        return Page();
    });

    public Task<IActionResult> OnPostCheckAsync() => TryAsync(async () =>
    {
        Checked = (await PlanAsync()).DryRun;
        return Page();
    });

    public Task<IActionResult> OnPostAsync() => TryAsync(async () =>
    {
        // The name or the files may have changed since the check, and what is dropped has to have been seen.
        var plan = await PlanAsync();
        Checked = plan.DryRun;
        return plan.NeedsConsent && Typed("checked") != plan.Request.Dataset ? Page()
            : Added(await laptop.AddAsync(plan, Aborted), "");
    });

    protected override async Task LoadAsync()
    {
        Listing = await laptop.ListAsync(Folder) with
        {
            FileHref = file =>
                Path.GetExtension(file.Name) is ".csv" or ".tsv" or ".xlsx" ? Request.With(("file", file.Path)) : null,
        };
        ManifestPath = Chosen ?? Listing.Entries.FirstOrDefault(entry => entry.Name == ManifestWriter.FileName)?.Path;
        Rows = ManifestPath is null || await TryReadAsync(() => laptop.ReadManifestAsync(ManifestPath)) is not { } manifest
            ? null
            : new Table<ManifestRow>("rows", "The manifest's rows") { PageSize = 8 }
                .Text("File", row => row.File).Text("Subject", row => row.Subject).Text("Label", row => row.Label)
                .Text("Site", row => row.Site)
                .Show(manifest.Rows, Request);
    }

    private async Task<UploadPlan> PlanAsync()
    {
        await LoadAsync();
        var request = new UploadRequest(
            ManifestPath ?? throw new InputException("", "The folder has no manifest."), Typed("name").Trim())
        {
            Markers = Typed("markers").Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        };
        return await laptop.PlanAsync(request, Typed("site").Trim() is [_, ..] site ? site : null, Aborted);
    }

    private IActionResult Added(UploadResult result, string more) => Done(
        Links.Dataset(new(result.Dataset)),
        $"Added {result.Dataset}, with {Wording.Count(result.Sites.Sum(site => site.Recordings), "recording")}. {more}");
}
