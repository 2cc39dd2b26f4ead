using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Stores;

namespace Biosweep.Hub.Access;

/// <summary>
/// The store without the sites, datasets and experiments that a person may not see. Use cases run on it as they do on a laptop,
/// so that none of their answers, errors or hints can tell what is hidden from what does not exist.
/// </summary>
internal sealed class VisibleStore(IStore store, Person person, ExperimentOrigins origins) : DelegatingStore(store)
{
    public override async Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
        await IsVisibleAsync(key) ? await base.ReadAsync(key, maxBytes, cancellation) : null;

    public override async Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
        await IsVisibleAsync(key) ? await base.ReadIntoAsync(key, room, cancellation) : null;

    public override async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation)
    {
        var visible = new List<BlobEntry>();
        foreach (var blob in await base.ListAsync(prefix, cancellation))
        {
            if (await IsVisibleAsync(blob.Key))
            {
                visible.Add(blob);
            }
        }

        return visible;
    }

    public override async Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
        [.. (await base.ListContainersAsync(cancellation)).Where(IsVisible)];

    private bool IsVisible(string container) => person.Role != Role.Contributor || person.MayUploadTo(container);

    private async ValueTask<bool> IsVisibleAsync(string key) => person.Role == Role.Operator || key.Split('/') switch
    {
        [var container, ..] when person.Role == Role.Contributor => IsVisible(container),

        // A withdrawal from one dataset can take recordings out of another, and holds only hashes.
        [_, "datasets", var dataset, var name] =>
            person.MayUse(dataset) || name.StartsWith("withdrawn-", StringComparison.Ordinal),
        [Keys.Platform, "states" or "submissions" or "unfinished", _] => person.MaySee(await origins.OfAsync(Keys.NameOf(key))),
        _ => true,
    };
}
