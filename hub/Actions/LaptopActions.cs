using Biosweep.Application.Backends;
using Biosweep.Application.Demo;
using Biosweep.Application.Exporting;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Shell;
using Biosweep.Learning;
using Biosweep.Storage.Access;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Hub.Actions;

/// <summary>
/// The use cases that read this computer's files. Only its own user has them, and only below the starting folder.
/// </summary>
internal sealed class LaptopActions(Caller caller, FolderBrowser folders)
{
    public async Task<FolderListing> ListAsync(string? folder) => (await FoldersAsync()).List(folder);

    /// <inheritdoc cref="ManifestDraft.Write"/>
    public async Task DraftManifestAsync(string? folder) => ManifestDraft.Write(await SourceAsync(folder), caller);

    public async Task<Manifest> ReadManifestAsync(string path)
    {
        var problems = new List<Problem>();
        var manifest = ManifestReader.Read((await FoldersAsync()).Resolve(path), problems) ?? throw new InputException(problems);
        var outside = manifest.Rows.Where(row => !folders.Contains(row.FullPath)
            || (row.Annotations is { } annotations && Path.IsPathRooted(annotations) && !folders.Contains(annotations)));
        problems.Clear();
        problems.AddLike(outside.Select(row => new Problem(
            row.Place,
            $"{row.File} lies outside the folder that biosweep was started in. Start it in a folder that holds both.")));
        return problems.Count == 0 ? manifest : throw new InputException(problems);
    }

    /// <summary>Checks every file of the manifest that the request names by its relative path.</summary>
    public async Task<UploadPlan> PlanAsync(UploadRequest request, string? site, CancellationToken cancellation)
    {
        var manifest = await ReadManifestAsync(request.Source);
        foreach (var folder in manifest.Rows.Select(row => Path.GetDirectoryName(row.FullPath)!).Distinct())
        {
            RequireNoLinkOut(folder);
        }

        return await new UploadPlanner(To(site), caller).PlanAsync(request with { Source = manifest.Path }, cancellation);
    }

    public async Task<UploadResult> AddAsync(UploadPlan plan, CancellationToken cancellation)
    {
        await FoldersAsync();
        await caller.RecordAsync(caller.Entry(Operation.Upload) with
        {
            Datasets = [.. plan.Sites.Select(site => new AuditedDataset(site.History.Name, site.History.Site))],
        });
        return await new Uploader(To(site: null), caller).SendAsync(plan, cancellation);
    }

    /// <summary>Adds a demo's recordings as a dataset, and leaves no file behind.</summary>
    public async Task<UploadResult> AddDemoAsync(string name, CancellationToken cancellation)
    {
        await FoldersAsync();
        var (kind, folder) = (DemoKind.Named(name), Directory.CreateTempSubdirectory("biosweep-"));
        try
        {
            kind.Write(folder.FullName);
            var request = new UploadRequest(Path.Combine(folder.FullName, kind.DataFolder), $"synthetic-{kind.Name}");
            return await AddAsync(await new UploadPlanner(To(site: null), caller).PlanAsync(request, cancellation), cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A file's rows with their classes, under its relative path.</summary>
    public async Task<FilePrediction> ClassifyAsync(
        ExportedModel model, string path, double? rate, string? unit, CancellationToken cancellation)
    {
        var file = (await FoldersAsync()).Resolve(path);
        RequireNoLinkOut(Path.GetDirectoryName(file)!);
        var predictor = new Predictor(model, Workers.AllCores(cancellation)) { Reading = new() { Rate = rate }, Unit = unit };
        var prediction = rate is null or (> 0 and < double.PositiveInfinity)
            ? (await predictor.PredictAsync([file], caller, cancellation))[0]
            : throw new InputException("rate", "It must be above 0.");
        return prediction.Refusal is null ? prediction with { Path = path } : throw new InputException(path, prediction.Refusal);
    }

    private Destination To(string? site) => new(caller.Backend.Store, site, IsLimited: false);

    private async Task<string> SourceAsync(string? folder)
    {
        var path = (await FoldersAsync()).Resolve(folder);
        RequireNoLinkOut(path, isDeep: true);
        return path;
    }

    // A recording's reader also opens the files beside it, such as its samples and annotations.
    private void RequireNoLinkOut(string folder, bool isDeep = false)
    {
        var files = Directory.Exists(folder) && folders.Contains(folder)
            ? new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = isDeep })
            : [];
        if (files.FirstOrDefault(file => (isDeep || file.LinkTarget is not null) && !folders.Contains(file.FullName)) is { } link)
        {
            throw new InputException(
                folders.RelativeOf(link.FullName), "A link leads from here out of the folder that biosweep was "
                + "started in. Remove it, or start biosweep in a folder that holds both.");
        }
    }

    private async Task<FolderBrowser> FoldersAsync()
    {
        await caller.RequireAsync(Operation.Files);
        return folders;
    }
}
