using System.Text.Json.Serialization;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Housekeeping;

internal static class DatasetLister
{
    /// <summary>Each site's latest version of every dataset, or all versions of the one whose name was typed.</summary>
    public static async Task<IReadOnlyList<ListedDataset>> ListAsync(
        IStore store, string? typed, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var repository = new DatasetRepository(store);
        var found = await repository.FindLatestAsync(null, null, cancellation);
        if (typed is not null)
        {
            found = found.Any(stored => stored.Name == Keys.DatasetName(typed))
                ? await repository.FindAsync(Keys.DatasetName(typed), null, cancellation)
                : throw new InputException(
                    "", $"There is no dataset {typed}. {Spelling.Hint(typed, found.Select(stored => stored.Name))}");
        }

        var versions = new List<ListedDataset>();
        foreach (var stored in found.OrderBy(stored => stored.Name, StringComparer.Ordinal))
        {
            try
            {
                versions.Add(ListedDataset.Of(await repository.ReadAsync(stored, cancellation)));
            }
            catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
            {
                // What one site wrote must not hide the others.
                progress.Warn(fault.Message);
            }
        }

        return versions;
    }
}

/// <summary>A <see cref="DatasetSummary"/> of a stored version.</summary>
internal sealed record ListedDataset(
    string Name, string Site, int Version, int Recordings, int Unreadable, int Subjects, OrderedDictionary<string, long> Classes,
    string Hash, DateTimeOffset Uploaded)
{
    /// <summary>Who ran studies on it through a hub. Only its own site is told.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DatasetUse>? UsedBy { get; init; }

    public static ListedDataset Of(DatasetVersion version)
    {
        var (site, _, recordings, unreadable, subjects, classes) = DatasetSummary.Of(version.Manifest);
        return new(version.Name, site, version.Version, recordings, unreadable, subjects, classes, version.Hash, version.Written);
    }
}

/// <summary>How many studies one person ran on a site's dataset, and when they last used it or their results.</summary>
internal sealed record DatasetUse(string User, int Experiments, DateTimeOffset Last);
