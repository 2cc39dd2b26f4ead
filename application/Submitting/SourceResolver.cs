using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>
/// Finds the recordings that a study's <c>data</c> name: it pins uploaded datasets, and reads and stores local files.
/// </summary>
internal sealed class SourceResolver(
    Backend backend, RunRequest request, StudyFile file, IReadOnlyDictionary<string, byte[]> named, List<Problem> problems,
    IProgress<ProgressUpdate> progress)
{
    private readonly Dictionary<int, Dictionary<string, int>> _versions = [];

    /// <summary>A long manifest takes a while to hash, which goes on while the study is checked.</summary>
    public List<Task<PinnedSource>> Sources { get; } = [];

    public List<ListedRecording> Candidates { get; } = [];

    public List<Notice> Notices { get; } = [];

    /// <summary>Whether every source was found. If not, the checks that need all the recordings would only mislead.</summary>
    public bool IsComplete { get; private set; } = true;

    public List<FeatureSheet> Sheets { get; } = [];

    public SetAside SetAside { get; private set; } = new(0, 0, 0);

    public async Task ResolveAsync(CancellationToken cancellation)
    {
        Sheets.AddRange(SheetReader.ReadAll(file.Study, named, problems, Notices));
        var files = new ManifestFiles(backend, file.Study, Notices, progress);
        foreach (var (index, source) in file.Study.Data.Index())
        {
            var before = Candidates.Count;
            await (source.Dataset is null ? AddManifestAsync(index, files, cancellation) : AddDatasetAsync(index, cancellation));
            IsComplete = IsComplete && Candidates.Count > before;
        }
    }

    /// <summary>The study with the versions that were found, so that it runs on the same data after later uploads.</summary>
    public Study Pin(Study study) => study with
    {
        Data = [.. study.Data.Select((source, i) => source with { Versions = _versions.GetValueOrDefault(i), AsOf = null })],
    };

    private async Task AddDatasetAsync(int index, CancellationToken cancellation)
    {
        var (source, all, before) = (file.Study.Data[index], new List<ListedRecording>(), problems.Count);
        var versions = await new DatasetVersions(backend, source, key => PlaceOf(index, key), problems).ReadAsync(cancellation);
        if (problems.Count > before)
        {
            return;
        }

        foreach (var version in versions)
        {
            all.AddRange(version.Manifest.Entries.Select(entry =>
                new ListedRecording(PlaceOf(index, "dataset"), Sources.Count, source, version.Manifest.Site, entry)));
            Sources.Add(Task.FromResult(new PinnedSource(version.Manifest.Site, version.Name, version.Version, version.Hash)));
            if (version.Withdrawn.Count > 0 && (source.Versions is not null || source.AsOf is not null))
            {
                NoteWithdrawn($"Version {version.Version} of {version.Name} at {version.Manifest.Site}", version.Withdrawn.Count);
            }
        }

        _versions[index] = versions.ToDictionary(version => version.Manifest.Site, version => version.Version);
        Candidates.AddRange(Select(index, all).Select(kept => kept.Item));
    }

    private async Task AddManifestAsync(int index, ManifestFiles files, CancellationToken cancellation)
    {
        var source = file.Study.Data[index];
        if (ReadManifest(source.Recordings!, PlaceOf(index, "recordings")) is not { } manifest)
        {
            return;
        }

        Notices.AddRange(manifest.Merges);
        var rows = Select(index, [.. manifest.Rows.Select(row => ManifestFiles.Unread(source, row))]).ConvertAll(kept =>
            request.Columns.Apply(
                manifest.Rows[kept.Index] with { Label = kept.Item.Entry.Label, Columns = kept.Item.Entry.Columns }));

        // A study that is already known to be wrong stores nothing.
        var read = await files.ReadAsync(source, rows, keep: !request.DryRun && problems.Count == 0, cancellation);
        if (read.Count < rows.Count)
        {
            var message = NoteWithdrawn(source.Recordings!, rows.Count - read.Count);
            problems.AddRange(read is [] ? [new(PlaceOf(index, "recordings"), message)] : []);
        }

        foreach (var site in read.GroupBy(candidate => candidate.Site).OrderBy(site => site.Key, StringComparer.Ordinal))
        {
            Candidates.AddRange(site.Select(candidate => candidate with { Origin = Sources.Count }));
            var pinned = new DatasetManifest(site.Key, [.. site.Select(candidate => candidate.Entry)]);
            Sources.Add(Task.Run(
                () => new PinnedSource(site.Key, Dataset: null, Version: null, Keys.Hash(DatasetRepository.Encode(pinned))),
                cancellation));
        }
    }

    private string PlaceOf(int index, string key) => file.PlaceOf($"data.{index}.{key}");

    private Manifest? ReadManifest(string name, string place)
    {
        if (file.Study.IsManifest(name))
        {
            return Sheets.Find(sheet => sheet.Path == name)?.Manifest;
        }

        if (request.Sent is null && File.Exists(NamedFiles.PathOf(file, name)))
        {
            return ManifestReader.Read(NamedFiles.PathOf(file, name), problems);
        }

        problems.Add(new(place, request.Sent is null
            ? $"There is no manifest {name}. Its path is relative to the study file."
            : $"A study that is sent to a hub names datasets. Upload {name}, and name it with 'dataset'."));
        return null;
    }

    private string NoteWithdrawn(string list, int count)
    {
        SetAside = SetAside with { Withdrawn = SetAside.Withdrawn + count };
        Notices.Add(
            new("withdrawn", $"{list} lists recordings of subjects who were withdrawn ({count} in all). They were left out."));
        return Notices[^1].Message;
    }

    /// <summary>
    /// Those of a source's recordings that it keeps, with their places among all, and with their subjects' cells.
    /// </summary>
    private List<(int Index, ListedRecording Item)> Select(int index, List<ListedRecording> all)
    {
        var (source, before) = (file.Study.Data[index], problems.Count);
        var subjects = source.Subjects is { } name && named.TryGetValue(name, out var content)
            && SubjectTable.Read(name, content, problems) is { } rows
            ? new SubjectJoin(name, rows.ConvertAll(request.Columns.Apply)) : null;
        if (source.Subjects is not null && subjects is null)
        {
            return [];
        }

        all = subjects?.Apply(all, problems) ?? all;
        var keeps = SourceFilter.Keeps(source, all, PlaceOf(index, "where"), problems);
        var kept = all.Index().Where(one => keeps[one.Index]).ToList();
        subjects?.Check(kept.ConvertAll(one => one.Item), PlaceOf(index, "subjects"), problems, Notices);
        IsComplete &= problems.Count == before;
        if (kept.Count < all.Count)
        {
            SetAside = SetAside with { Unselected = SetAside.Unselected + Files(all) - Files(kept.Select(one => one.Item)) };
        }

        return kept;

        static int Files(IEnumerable<ListedRecording> rows) => rows.DistinctBy(one => $"{one.Site}/{one.Entry.File}").Count();
    }
}
