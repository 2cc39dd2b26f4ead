using System.Collections.Concurrent;
using Biosweep.Application.Backends;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Signals.Quality;
using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading;

/// <summary>Reads and checks every file of a manifest. It writes nothing.</summary>
internal sealed class UploadPlanner(Destination destination, IProgress<ProgressUpdate> progress)
{
    private readonly List<Problem> _problems = [];
    private readonly ConcurrentDictionary<string, ManifestRow> _checked = [];

    /// <exception cref="InputException">The request, the manifest or its files are wrong.</exception>
    public async Task<UploadPlan> PlanAsync(UploadRequest request, CancellationToken cancellation)
    {
        var dataset = Keys.DatasetName(request.Dataset ?? "");
        if (dataset is null)
        {
            _problems.Add(new("", $"Name the dataset with --dataset, in {Keys.NameRule}."));
        }

        var manifest = ManifestReader.Read(request.ManifestPath, _problems) ?? throw new InputException(_problems);
        var files = await ReadAsync([.. manifest.Rows.Select(request.Columns.Apply)], cancellation);
        var markers = new MarkerFilter(request.Markers);
        List<Notice> ofEvents =
            [.. markers.Warnings(files), .. EventResolver.Warning([.. files.Select(file => (file.Site, file.Entry))])];
        files = Array.ConvertAll(files, file => file with { Entry = file.Entry.KeepingEvents(markers.Keeps) });
        var sites = new List<SiteDraft>();
        foreach (var site in dataset is null ? [] : files.GroupBy(file => file.Site))
        {
            sites.Add(await SiteDraft.MakeAsync(destination.Store, request, site.Key, [.. site], _problems, cancellation));
        }

        // A column that only the last version has can be dropped too.
        _problems.AddRange(request.Columns.Check([.. manifest.Columns.Union(sites.SelectMany(site => site.EarlierColumns))]));
        if (_problems.Count > 0)
        {
            throw new InputException(_problems);
        }

        sites.Sort((a, b) => string.CompareOrdinal(a.Manifest.Site, b.Manifest.Site));
        List<Notice> identifiers = [.. IdentifierScan.Of(
            manifest.Rows,
            column => request.Columns.IsDecided(column) || sites.TrueForAll(site => site.History.HasWithdrawnColumn(column)))];
        List<Notice> drops = [.. sites.SelectMany(site => site.Changes.Warnings(dataset!, site.Manifest.Site, request.Add))];
        var ofFiles = files.SelectMany(file => file.Warnings).OrderBy(warning => warning.Kind == "quality");
        return new(
            request,
            files,
            sites,
            Doubts: [.. drops, .. identifiers],
            NeedsConsent: drops.Count > 0 || (destination.IsShared && identifiers.Count > 0),
            Warnings: [.. sites.SelectMany(site => site.Notices), .. ofEvents, .. manifest.Notices, .. ofFiles]);
    }

    private async Task<CheckedFile[]> ReadAsync(IReadOnlyList<ManifestRow> rows, CancellationToken cancellation)
    {
        var site = destination.Site;
        _problems.AddLike(rows
            .Where(row => site is not null && row.Site is not null && Spelling.Fold(row.Site) != Spelling.Fold(site))
            .Select(row => new Problem(row.Place, $"{row.File} is from site {row.Site}, and this upload is for {site}.")));
        var files = await LocalRecording.ReadEachAsync(
            rows,
            done => progress.Stage("Checking files", done, rows.Count),
            (row, local) => Task.FromResult(new CheckedFile(
                row, site ?? row.Site ?? Manifest.DefaultSite, local.Entry,
                _checked.TryAdd(row.FullPath, row) ? [.. WarningsOf(local)] : [])),
            cancellation);

        Refuse(entry => entry.Fault == DatasetEntry.MissingFile);
        Refuse(entry => entry.Content?.Channels.Any(channel => channel.Rate is null) == true, DatasetEntry.MissingRate);
        if (_problems.Count == 0 && files.All(file => file.Entry.Content is null))
        {
            Refuse(_ => true);
        }

        return files;

        void Refuse(Func<DatasetEntry, bool> isWrong, string? why = null) => _problems.AddLike(files
            .Where(file => isWrong(file.Entry))
            .Select(file => new Problem(file.Row.Place, $"{file.Row.File}: {why ?? file.Entry.Fault}")));
    }

    public static IEnumerable<Notice> WarningsOf(LocalRecording local)
    {
        if (local.Recording is not { } recording)
        {
            return [new("unreadable", $"{local.Entry.File}: {local.Entry.Fault} Studies will list it as excluded.")];
        }

        return recording.Warnings.Select(warning => new Notice("format", $"{local.Entry.File}: {warning}")).Concat(
            recording.Channels.SelectMany((channel, i) => SignalQuality.Check(channel).Select(flaw =>
                new Notice("quality", $"{local.Entry.File}, channel {channel.Name ?? $"{i + 1}"}: {flaw.Message}"))));
    }
}
