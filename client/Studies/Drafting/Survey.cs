using Biosweep.Client.Manifests;
using Biosweep.Signals.Formats;
using Biosweep.Storage.Datasets;

namespace Biosweep.Client.Studies.Drafting;

/// <summary>What a manifest or a dataset holds, as far as a first study depends on it.</summary>
/// <param name="Recordings">Those that can be used.</param>
/// <param name="Faults">"file: reason" for each of the others.</param>
internal sealed record Survey(IReadOnlyList<Surveyed> Recordings, IReadOnlyList<string> Faults)
{
    public static Survey Of(Manifest manifest, CancellationToken cancellation)
    {
        var (recordings, faults) = (new Surveyed?[manifest.Rows.Count], new string?[manifest.Rows.Count]);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.For(0, recordings.Length, options, i =>
        {
            var row = manifest.Rows[i];
            try
            {
                var recording = RecordingFile.Read(row.FullPath, new() { Rate = row.Rate, Annotations = row.Annotations });
                var beats = (recording.Annotations ?? []).Where(annotation => annotation.IsBeat).Select(beat => beat.Label);
                var (rate, names) = (recording.Channels[0].Rate, recording.Channels.Select(one => one.Name));
                recordings[i] = new(row.Site, row.Subject, row.Label, rate, [.. names], [.. beats.Distinct()]);
            }
            catch (RecordingFormatException fault)
            {
                faults[i] = $"{row.File}: {fault.Reason}";
            }
        });
        return new([.. recordings.OfType<Surveyed>()], [.. faults.OfType<string>()]);
    }

    public static Survey Of(IEnumerable<DatasetManifest> sites)
    {
        List<Surveyed> recordings = [];
        List<string> faults = [];
        foreach (var (site, entries) in sites)
        {
            foreach (var entry in entries)
            {
                if (entry.Content is { Channels: [var first, ..] channels, Beats: var beats })
                {
                    var (names, symbols) = (channels.Select(one => one.Name), beats.Select(one => one.Symbol));
                    recordings.Add(new(site, entry.Subject, entry.Label, first.Rate, [.. names], [.. symbols]));
                }
                else
                {
                    faults.Add($"{entry.File}: {entry.Fault}");
                }
            }
        }

        return new(recordings, faults);
    }
}

/// <summary>A recording: its first channel's rate, its channels' names, and the beat symbols that occur in it.</summary>
internal sealed record Surveyed(
    string? Site,
    string Subject,
    string? Label,
    double? Rate,
    IReadOnlyList<string?> Channels,
    IReadOnlyList<string> Symbols)
{
    public string Person => Site is null ? Subject : $"{Site}/{Subject}";
}
