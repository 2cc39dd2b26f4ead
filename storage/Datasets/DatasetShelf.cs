using System.Globalization;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Datasets;

/// <summary>The versions of every site's datasets. What a site wrote is checked before it is believed.</summary>
internal sealed class DatasetShelf(IStore store)
{
    private const int MaxManifestBytes = 512 << 20;

    public static byte[] Encode(DatasetManifest manifest) => Document.Write(manifest, DatasetJson.Default.DatasetManifest);

    /// <summary>Adds a version, unless the latest one says the same. Its recordings must be stored already.</summary>
    public async Task<(int Version, bool IsNew)> PublishAsync(string name, DatasetManifest manifest, CancellationToken cancellation)
    {
        var container = Keys.Container(manifest.Site);
        var bytes = Encode(manifest);
        while (true)
        {
            var versions = await ListAsync(container, name, cancellation);
            var latest = versions.Count > 0 ? versions[^1].Version : 0;
            if (latest > 0 && await store.HoldsAsync(versions[^1].Key, bytes, cancellation))
            {
                return (latest, false);
            }

            if (await store.TryReplaceAsync(Keys.Dataset(container, name, latest + 1), bytes, tag: null, cancellation) is not null)
            {
                return (latest + 1, true);
            }
        }
    }

    /// <summary>The versions at one site, or at all, of one dataset or of all: by container, name and version.</summary>
    public async Task<IReadOnlyList<DatasetPlace>> FindAsync(string? name, string? site, CancellationToken cancellation)
    {
        IReadOnlyList<string> containers = site is null
            ? [.. (await store.ListContainersAsync(cancellation)).Where(container => container.StartsWith(Keys.SitePrefix, StringComparison.Ordinal))]
            : [Keys.Container(site)];
        var found = await Concurrently.MapAsync(
            containers, StoreExtensions.Concurrency, container => ListAsync(container, name, cancellation), cancellation);
        return [.. found.SelectMany(versions => versions)];
    }

    /// <summary>Of <see cref="FindAsync"/>, each site's latest version of each dataset.</summary>
    public async Task<IReadOnlyList<DatasetPlace>> FindLatestAsync(string? name, string? site, CancellationToken cancellation) =>
        [.. (await FindAsync(name, site, cancellation)).GroupBy(place => Keys.Versions(place.Container, place.Name)).Select(all => all.Last())];

    /// <exception cref="DamagedBlobException">It is damaged, or speaks for another site.</exception>
    public async Task<DatasetVersion> ReadAsync(DatasetPlace place, CancellationToken cancellation)
    {
        var blob = await store.ReadAsync(place.Key, MaxManifestBytes, cancellation) ?? throw new DamagedBlobException(place.Key, "is missing");
        var manifest = Document.Read(place.Key, blob.Bytes, DatasetJson.Default.DatasetManifest);
        if (Keys.Container(manifest.Site) != place.Container)
        {
            throw new DamagedBlobException(place.Key, "claims to come from another site");
        }

        return manifest.Entries.All(IsWhole)
            ? new(place.Name, place.Version, Keys.Hash(blob.Bytes), place.Written, manifest)
            : throw new DamagedBlobException(place.Key, "lists a recording that cannot exist");
    }

    // The serialiser does not look for nulls inside lists and maps.
    private static bool IsWhole(DatasetEntry? entry) =>
        entry is not null && entry.Columns.Values.All(value => value is not null) && (entry.Content is { } content
            ? Keys.IsHash(content.Hash) && content.Bytes > 0 && content.Bytes <= Array.MaxLength
                && content.Channels.All(channel => channel is { Samples: >= 0, Rate: null or > 0 } && channel.Samples <= content.Bytes)
                && content.Beats.All(beats => beats is { Count: > 0 }) && content.Beats.Sum(beats => (long)beats.Count) <= content.Bytes
            : entry.Fault is not null);

    private async Task<IReadOnlyList<DatasetPlace>> ListAsync(string container, string? name, CancellationToken cancellation)
    {
        var places = new List<DatasetPlace>();
        foreach (var blob in await store.ListAsync(name is null ? Keys.Datasets(container) : Keys.Versions(container, name), cancellation))
        {
            // A site may put other blobs in its container; they are no versions.
            if (blob.Key.Split('/') is [_, _, var dataset, _] && Keys.IsPlainName(dataset)
                && int.TryParse(Keys.NameOf(blob.Key), NumberStyles.None, CultureInfo.InvariantCulture, out var version)
                && blob.Key == Keys.Dataset(container, dataset, version))
            {
                places.Add(new(container, dataset, version, blob.Written));
            }
        }

        return [.. places.OrderBy(place => place.Name, StringComparer.Ordinal).ThenBy(place => place.Version)];
    }
}

/// <summary>Where a version of a dataset lies.</summary>
internal sealed record DatasetPlace(string Container, string Name, int Version, DateTimeOffset Written)
{
    public string Key => Keys.Dataset(Container, Name, Version);
}
