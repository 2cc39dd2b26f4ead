using Biosweep.Signals;
using Biosweep.Storage.Datasets;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Browsing;

/// <summary>What one version from each of some sites holds, by recording, subject and class.</summary>
internal sealed class DatasetContents
{
    private readonly Lazy<Dictionary<string, DatasetRecording>> _byId;

    public DatasetContents(IReadOnlyList<DatasetVersion> versions)
    {
        Versions = versions;
        Recordings = [.. versions.SelectMany(one => one.Manifest.Entries, (one, entry) => new DatasetRecording(one, entry))];
        Sites = [.. versions.Select(version => DatasetSummary.Of(version.Manifest, version.Version))];
        Columns = [.. versions.SelectMany(version => version.Manifest.ColumnNames()).Distinct()];
        var readable = Recordings.Where(one => one.Entry.Content is not null).ToList();
        Subjects =
        [
            .. readable.GroupBy(one => (one.Site, one.Entry.Subject)).Select(own => new DatasetSubject(
                own.Key.Site, own.Key.Subject, own.Count(), SecondsOf(own),
                string.Join(", ", own.SelectMany(one => one.Classes).Select(label => label.Symbol).Distinct()))),
        ];
        Classes =
        [
            .. readable.SelectMany(one => one.Classes, (one, label) => (Recording: one, Label: label))
                .GroupBy(pair => pair.Label.Symbol)
                .Select(own => new DatasetClass(
                    own.Key, own.Sum(pair => (long)pair.Label.Count), own.Select(pair => pair.Recording).Distinct().Count(),
                    own.DistinctBy(pair => (pair.Recording.Site, pair.Recording.Entry.Subject)).Count()))
                .OrderByDescending(label => label.Count),
        ];
        Seconds = Subjects.Sum(subject => subject.Seconds);
        _byId = new(() => readable.DistinctBy(one => one.Id).ToDictionary(one => one.Id));
        Quality = new(Recordings);
    }

    public string Name => Versions[0].Name;

    public IReadOnlyList<DatasetVersion> Versions { get; }

    public IReadOnlyList<DatasetRecording> Recordings { get; }

    public IReadOnlyList<DatasetSummary> Sites { get; }

    public IReadOnlyList<DatasetSubject> Subjects { get; }

    public IReadOnlyList<DatasetClass> Classes { get; }

    /// <summary>The manifests' further columns.</summary>
    public IReadOnlyList<string> Columns { get; }

    public double Seconds { get; }

    public QualitySurvey Quality { get; }

    public DatasetRecording? Find(string id) => _byId.Value.GetValueOrDefault(id);

    /// <summary>
    /// A recording's markers and rhythm notes, the runs of its label channels, and the manifest's events in it.
    /// </summary>
    public static IReadOnlyList<RecordingEvent> EventsOf(DatasetRecording recording)
    {
        var content = recording.Entry.Content!;
        var listed = recording.Event is null ? [] : recording.Version.Manifest.Entries
            .Where(entry => entry.Content?.Hash == content.Hash)
            .Select(entry => (recording with { Entry = entry }).Event);
        return [.. recording.FileEvents, .. listed.OfType<RecordingEvent>()];
    }

    // A manifest of events names a file once for each.
    private static double SecondsOf(IEnumerable<DatasetRecording> recordings) =>
        recordings.DistinctBy(one => one.Entry.File).Sum(one => one.Seconds ?? 0);
}

internal sealed record DatasetSubject(string Site, string Code, int Recordings, double Seconds, string Classes);

/// <summary>A label, with the number of recordings, beats or events that carry it.</summary>
internal sealed record DatasetClass(string Label, long Count, int Recordings, int Subjects);
