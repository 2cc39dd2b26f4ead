using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Recovery;

/// <summary>The people of a store that has lost its own list.</summary>
internal static class RestoredPeople
{
    /// <summary>The newest list, in which a token that any copy shows as revoked is so.</summary>
    /// <param name="copies">The backups whose lists are whole, the newest first.</param>
    /// <param name="endTokensAt">Unless it is null, every token that is valid at this time ends.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static async Task<byte[]> MergeAsync(
        IEnumerable<IStore> copies, DateTimeOffset? endTokensAt, CancellationToken cancellation)
    {
        var lists = await Task.WhenAll(copies.Select(copy => new AccountStore(copy).ReadAsync(cancellation)));
        var revoked = lists.SelectMany(list => list).Where(one => one.Person.Revoked).Select(one => one.TokenHash).ToHashSet();
        var merged = lists[0].ConvertAll(account =>
            revoked.Contains(account.TokenHash) ? account with { Person = account.Person with { Revoked = true } }
            : endTokensAt is { } now && account.Person.IsActive(now)
                ? new(account.Person with { Expires = now }, Token.Hash(Token.New()))
                : account);
        return Document.Write(merged, AccessJson.Default.ListAccount, StoredFormat.Version);
    }
}
