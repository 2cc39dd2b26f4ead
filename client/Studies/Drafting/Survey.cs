using Biosweep.Client.Manifests;
using Biosweep.Client.Output;
using Biosweep.Client.Uploading;
using Biosweep.Grains.Studies;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Client.Studies.Drafting;

/// <summary>Finds the readable recordings of a manifest or a dataset, to which a first study is fitted.</summary>
internal static class Survey
{
    public static async Task<List<Surveyed>> OfManifestAsync(string path, Terminal terminal, CancellationToken cancellation)
    {
        List<Problem> problems = [];
        if (ManifestReader.Read(path, problems) is not { Rows: var rows } manifest || problems.Count > 0)
        {
            throw new InputException(problems);
        }

        foreach (var notice in manifest.Notices)
        {
            terminal.Warn(notice.Message);
        }

        var done = 0;
        Surveyed[] all;
        await using (var progress = new ProgressDisplay(terminal))
        {
            all = await Concurrently.MapAsync(
                rows,
                LocalRecording.AtOnce(rows),
                row =>
                {
                    progress.Report("Reading files", Interlocked.Increment(ref done), rows.Count);
                    using var local = LocalRecording.Read(row);
                    return Task.FromResult(new Surveyed(row.Site ?? Manifest.DefaultSite, local.Entry));
                },
                cancellation);
        }

        return Readable(all, path, terminal);
    }

    public static async Task<List<Surveyed>> OfDatasetAsync(
        string typed, DatasetShelf shelf, Terminal terminal, CancellationToken cancellation)
    {
        var places = await shelf.FindLatestAsync(null, null, cancellation);
        List<Surveyed> all = [];
        foreach (var place in places.Where(place => place.Name == Uploader.NameOf(typed)))
        {
            var (site, entries) = (await shelf.ReadAsync(place, cancellation)).Manifest;
            all.AddRange(entries.Select(entry => new Surveyed(site, entry)));
        }

        return all.Count > 0 ? Readable(all, typed, terminal) : throw new InputException(
            "--dataset", $"There is no dataset {typed}. {Spelling.Hint(typed, places.Select(place => place.Name))}");
    }

    private static List<Surveyed> Readable(IReadOnlyList<Surveyed> all, string source, Terminal terminal)
    {
        var unread = all.Select(recording => recording.Entry).Where(entry => entry.Content is null).ToList();
        if (unread is [var first, ..])
        {
            var message = $"{unread.Count} of the {all.Count} recordings cannot be read, such as {first.File}: {first.Fault}";
            terminal.Warn(unread.Count < all.Count ? message : throw new InputException(source, message));
        }

        return [.. all.Where(recording => recording.Entry.Content is not null)];
    }
}

/// <summary>A recording and its site.</summary>
internal sealed record Surveyed(string Site, DatasetEntry Entry)
{
    public string Person => $"{Site}/{Entry.Subject}";

    public string? Label => Entry.Label;

    public IReadOnlyList<ChannelOutline> Channels => Entry.Content?.Channels ?? [];

    /// <summary>That of channel 1, which a first study uses.</summary>
    public double? Rate => Channels is [var first, ..] ? first.Rate : null;

    public IReadOnlyList<string> Symbols { get; } = [.. (Entry.Content?.Beats ?? []).Select(beats => beats.Symbol)];
}
