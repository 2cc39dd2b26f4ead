using Biosweep.Signals;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>data</c>.</summary>
internal static class DataReader
{
    private const string Example = "such as '- recordings: recordings.csv' or '- dataset: NAME'";

    /// <param name="root">The study.</param>
    /// <param name="channels">Those of a source that names none.</param>
    /// <param name="table">The path of a table of features, which is the source if there is no other.</param>
    public static List<WrittenSource> Read(StudySection root, IReadOnlyList<ChannelChoice> channels, string? table)
    {
        if (table is not null && !root.Has("data"))
        {
            var unwritten = new StudySection(null, "this source", StudyKeys.Source, root.Faults);
            return [new(new() { Recordings = table, Where = Where(unwritten), Channels = channels }, unwritten)];
        }

        List<WrittenSource> sources = [];
        if (root["data"] is not { Items.Count: > 0 } data)
        {
            root.Refuse("data", $"The study has no data. Under 'data', list a source {Example}.");
            return sources;
        }

        foreach (var item in data.Items)
        {
            if (item is not MapNode)
            {
                root.Faults.Add(item.Line, $"An entry of 'data' is {item.Shown}. It must be a source {Example}.");
                continue;
            }

            var section = new StudySection(item, "this source", StudyKeys.Source, root.Faults);
            var source = new DataSource
            {
                Dataset = section.Text("dataset"),
                Recordings = section.Text("recordings")?.Replace('\\', '/'),
                Site = section.Text("site") is { } site ? Spelling.Tidy(site) : null,
                Versions = Versions(section),
                AsOf = section.Text("as_of"),
                Subjects = section.Text("subjects")?.Replace('\\', '/'),
                Where = Where(section),
                Channels = SignalReader.Channels(section["channels"], root.Faults) ?? channels,
            };
            if (section.Has("dataset") == section.Has("recordings"))
            {
                root.Faults.Add(item.Line, section.Has("dataset")
                    ? "This source has both 'dataset' and 'recordings'. Make them two entries of 'data', each with its own dash."
                    : "This source needs 'recordings' (a manifest) or 'dataset' (an uploaded one). A source has one dash, "
                        + "at its first key.");
            }
            else if ((source.Dataset ?? source.Recordings) is not null)
            {
                sources.Add(new(source, section));
            }
        }

        foreach (var (source, section) in sources.Where(other => other.Source.Channels.Count != sources[0].Source.Channels.Count))
        {
            section.Refuse("channels", $"This source uses {source.Channels.Count} of its channels and the first uses "
                + $"{sources[0].Source.Channels.Count}. Choose as many in each, "
                + "since a row holds each channel's features in turn.");
        }

        return sources;
    }

    private static Dictionary<string, int>? Versions(StudySection source)
    {
        string[] pins = [.. ((string[])["version", "as_of"]).Where(source.Has)];
        if (pins.Length > 0 && source.Has("recordings"))
        {
            source.Refuse(
                pins[0], $"'{pins[0]}' goes with 'dataset'. A manifest is read as it is; upload it to give it versions.");
        }
        else if (pins.Length > 1)
        {
            source.Refuse("as_of", "'as_of' cannot go with 'version', since each says which versions to use. Remove one.");
        }

        var rule = source.Rule("version") with { TakesMap = false };
        IReadOnlyList<Entry> sites = source["version"] switch
        {
            null => [],
            MapNode { Entries.Count: > 0 } map => map.Entries,
            var one => [new(one.Line, "", one)],
        };
        var versions = new Dictionary<string, int>();
        foreach (var site in sites)
        {
            if (Values.Setting(site.Value, rule, source.Faults)?.Number is { } version)
            {
                versions[Spelling.Tidy(site.Key)] = (int)version;
            }
        }

        return versions.Count > 0 ? versions : null;
    }

    private static Dictionary<string, IReadOnlyList<string>> Where(StudySection source)
    {
        Dictionary<string, IReadOnlyList<string>> where = [];
        if (source["where"] is { } node and not (MapNode or TextNode { IsNull: true }))
        {
            source.Refuse(
                "where", $"'where' is {node.Shown}. It must map columns to values, such as {{ exercise: [gait, standing] }}.");
        }

        foreach (var entry in (source["where"] as MapNode)?.Entries ?? [])
        {
            if (Values.Texts(entry.Value, entry.Key, source.Faults) is { } values
                && !where.TryAdd(ColumnSpelling.NameOf(entry.Key), [.. values.Select(value => value.Text)]))
            {
                source.Faults.Add(
                    entry.Line, $"'where' names the column {Spelling.Quote(entry.Key)} twice. List its values once.");
            }
        }

        return where;
    }
}

internal sealed record WrittenSource(DataSource Source, StudySection Section);
