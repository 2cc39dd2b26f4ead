using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Application.Agent.Policy;
using Biosweep.Application.Uploading;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Drafting;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Agent.Watching;

/// <summary>
/// What the agent has found in each file, saved so that a restart reads only what has changed. A file that has left the manifest
/// stays here, since it stays in the dataset.
/// </summary>
internal sealed class FileIndex(string path, bool keepsSignals)
{
    private readonly ConcurrentDictionary<FileSource, IndexedFile> _files =
        new(Load(path).DistinctBy(file => file.Source).ToDictionary(file => file.Source));

    /// <summary>Whether so many files look like ECGs that the rest are probably noisy ones.</summary>
    public bool IsOfEcgs => 3 * _files.Values.Count(file => file.IsEcg) > _files.Count;

    /// <summary>The readable files, by the hash of their recordings.</summary>
    public ILookup<string, IndexedFile> ByHash() =>
        _files.Values.Where(file => file.Content is not null).ToLookup(file => file.Content!.Hash);

    /// <summary>What the row's file held when it had this stamp, or null if it was not read then.</summary>
    public IndexedFile? Find(ManifestRow row, FileStamp stamp) =>
        _files.GetValueOrDefault(FileSource.Of(row)) is { } file && file.Stamp == Versioned(stamp) ? file : null;

    public IndexedFile Read(ManifestRow row, FileStamp stamp)
    {
        using var local = LocalRecording.Read(row);
        var (source, entry) = (FileSource.Of(row), local.Entry);
        var events = _files.GetValueOrDefault(source)?.Events ?? [];
        var warnings = UploadPlanner.WarningsOf(local).ToList();
        return _files[source] = new(
            source, Versioned(stamp), entry.Content, entry.Fault, warnings, events, keepsSignals && IsEcg(local));
    }

    /// <summary>Adds to the events that studies may cut from a file.</summary>
    public void AddEvents(FileSource source, IEnumerable<EventTime> events) =>
        _files[source] = _files[source] with { Events = [.. _files[source].Events.Union(events)] };

    /// <summary>A file that could not be read is left out, so that a restart tries it again.</summary>
    public void Save() => OutputFile.Write(
        path,
        "index",
        JsonSerializer.SerializeToUtf8Bytes(
            [.. _files.Values.Where(file => file.Content is not null)], IndexJson.Default.IndexedFileArray));

    // Another version may read the same file in another way.
    private string Versioned(FileStamp stamp) => $"{Product.Version} {keepsSignals} {stamp.Text}";

    /// <summary>As <c>init</c> would judge it, by its beats, names and samples.</summary>
    private static bool IsEcg(LocalRecording local) =>
        local.Recording is { } recording && Survey.Listed("", local.Entry) is var listed
        && ChannelSelection.Of(new([listed], [SampledRecording.Of(listed, recording)]), labels: null).Kind == SignalKind.Ecg;

    private static IndexedFile[] Load(string path)
    {
        try
        {
            var json = File.Exists(path) ? File.ReadAllBytes(path) : [];
            return json.Length > 0 ? JsonSerializer.Deserialize(json, IndexJson.Default.IndexedFileArray) ?? [] : [];
        }
        catch (JsonException)
        {
            // The manifest's files are then read again.
            return [];
        }
    }
}

/// <summary>A file's content, or the reason why it cannot be read.</summary>
internal sealed record IndexedFile(
    FileSource Source,
    string Stamp,
    StoredContent? Content,
    string? Fault,
    IReadOnlyList<Notice> Warnings,
    IReadOnlyList<EventTime> Events,
    bool IsEcg);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(IndexedFile[]))]
internal sealed partial class IndexJson : JsonSerializerContext;
