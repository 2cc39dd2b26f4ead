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
                versions.Add(new(await repository.ReadAsync(stored, cancellation)));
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

internal sealed record ListedDataset : DatasetSummary
{
    public ListedDataset(DatasetVersion version)
        : base(Of(version.Manifest, version.Version)) => (Name, Hash, Uploaded) = (version.Name, version.Hash, version.Written);

    public string Name { get; }

    [JsonPropertyOrder(1)]
    public string Hash { get; }

    [JsonPropertyOrder(1)]
    public DateTimeOffset Uploaded { get; }
}
