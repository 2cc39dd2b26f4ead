using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>Writes withdrawals and the versions that follow from them. It deletes nothing, so an upload URL is enough.</summary>
internal sealed class Withdrawals(IStore store)
{
    private readonly DatasetRepository _repository = new(store);

    public Task WriteAsync(string key, Withdrawal withdrawal, CancellationToken cancellation) =>
        store.WriteAsync(key, Document.Write(withdrawal, DatasetJson.Default.Withdrawal), Durability.Flushed, cancellation);

    /// <summary>Withdraws every version so far. False if there was none left to withdraw.</summary>
    public async Task<bool> WithdrawDatasetAsync(DatasetHistory history, CancellationToken cancellation)
    {
        if (history.Latest is { } latest)
        {
            await WriteAsync(Keys.WithdrawnDataset(history.Container, history.Name, latest.Version), new([]), cancellation);
        }

        return history.Latest is not null;
    }

    /// <summary>
    /// Takes withdrawn columns out of every stored version. If the latest lists something withdrawn, adds a version that does
    /// not, so that the older ones can be pruned.
    /// </summary>
    public async Task ApplyAsync(DatasetHistory history, CancellationToken cancellation)
    {
        do
        {
            history = await _repository.RefreshAsync(history, cancellation);
        }
        while (!await TryRepublishAsync(history, cancellation));

        foreach (var stored in history.HasWithdrawnColumns ? history.Stored : [])
        {
            // With the tag, a version that a prune has just deleted is not written again.
            if (await store.ReadAsync(stored.Key, Array.MaxLength, cancellation) is { Tag: var tag }
                && await _repository.TryReadAsync(stored, cancellation) is { } version
                && version.Stored.ColumnNames().Any(history.HasWithdrawnColumn))
            {
                var rewritten = DatasetRepository.Encode(version.Stored.Without(history.HasWithdrawnColumn));
                await store.TryReplaceAsync(stored.Key, rewritten, tag, cancellation);
            }
        }
    }

    private async Task<bool> TryRepublishAsync(DatasetHistory history, CancellationToken cancellation) =>
        await _repository.TryReadAsync(history.Latest, cancellation) is not { Withdrawn.Count: > 0, Manifest: var remaining }
        || (remaining.Entries.Count == 0
            ? await WithdrawDatasetAsync(history, cancellation)
            : await _repository.TryAppendAsync(history, DatasetRepository.Encode(remaining), cancellation));
}
