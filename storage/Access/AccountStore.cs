using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Access;

/// <summary>All the people, in one document. A hub reads it for each request, so a change holds from the next.</summary>
internal sealed class AccountStore(IStore store)
{
    private const int MaxBytes = 64 << 20;

    public async Task<List<Account>> ReadAsync(CancellationToken cancellation) =>
        Parse(await store.ReadAsync(Keys.People, MaxBytes, cancellation));

    /// <summary>Changes the list, starting again if someone else changed it meanwhile.</summary>
    public async Task UpdateAsync(Action<List<Account>> change, CancellationToken cancellation)
    {
        while (true)
        {
            var blob = await store.ReadAsync(Keys.People, MaxBytes, cancellation);
            var accounts = Parse(blob);
            change(accounts);
            var bytes = Document.Write(accounts, AccessJson.Default.ListAccount, StoredFormat.Version);
            if (await store.TryReplaceAsync(Keys.People, bytes, blob?.Tag, cancellation) is not null)
            {
                return;
            }
        }
    }

    private static List<Account> Parse(Blob? blob) =>
        blob is null ? [] : Document.Read(Keys.People, blob.Bytes, AccessJson.Default.ListAccount);
}

internal sealed record Account(Person Person, string TokenHash);
