using System.Text.Json;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Datasets;

/// <summary>
/// One site's version of a dataset, in numbers. Classes count recordings by label or, where there are none, beats by symbol.
/// </summary>
internal sealed record DatasetSummary(
    string Site, int Recordings, int Unreadable, int Subjects, IReadOnlyList<KeyValuePair<string, long>> Classes)
{
    public static DatasetSummary Of(DatasetManifest manifest)
    {
        var readable = manifest.Entries.Where(entry => entry.Content is not null).ToList();
        var classes = readable
            .SelectMany(entry => entry.Label is { } label ? [new BeatCount(label, 1)] : entry.Content!.Beats)
            .AggregateBy(count => count.Symbol, 0L, (sum, count) => sum + count.Count)
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key, StringComparer.Ordinal);
        var subjects = readable.DistinctBy(entry => entry.Subject).Count();
        return new(manifest.Site, readable.Count, manifest.Entries.Count - readable.Count, subjects, [.. classes]);
    }

    public void Write(Utf8JsonWriter json, int? version)
    {
        json.WriteString("site", Site);
        json.WriteNumberOrNull("version", version);
        json.WriteNumber("recordings", Recordings);
        json.WriteNumber("unreadable", Unreadable);
        json.WriteNumber("subjects", Subjects);
        json.WriteStartObject("classes");
        foreach (var (name, count) in Classes)
        {
            json.WriteNumber(name, count);
        }

        json.WriteEndObject();
    }
}
