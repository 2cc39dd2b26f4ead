using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Sites;

/// <summary>
/// The requests for one dataset in a site's container, each with its reply beside it. The platform adds and removes them; the
/// site's agent only lists, reads and writes, which is all that an upload URL allows.
/// </summary>
internal sealed class RequestQueue(IStore store, string site, string dataset)
{
    private const string Extension = ".json";
    private const string ReplyExtension = "-reply.json";
    private const int MostRequestBytes = 64 << 20;
    private const int MostReplyBytes = 16 << 10;

    private readonly string _prefix = SiteKeys.Requests(Keys.Container(site), dataset);

    public string Site => site;

    public string Dataset => dataset;

    /// <summary>The experiment that a request or a reply belongs to, or null if biosweep would not give it this key.</summary>
    public static string? ExperimentOf(string key) =>
        Keys.NameOf(key).Split('-') is [var id, var hash, ..] && Keys.IsOfExperiment(id, "", "") && Keys.IsHash(hash) ? id : null;

    /// <summary>Removes an experiment's requests from every site, so that none works or discloses for it any more.</summary>
    public static async Task RetractAsync(IStore store, string experiment, CancellationToken cancellation)
    {
        foreach (var container in await store.ListSitesAsync(cancellation))
        {
            // A request goes before its reply, or it would look new.
            var blobs = await store.ListAsync(SiteKeys.Requests(container), cancellation);
            foreach (var blob in blobs.Where(blob => ExperimentOf(blob.Key) == experiment).OrderBy(blob => IsReply(blob.Key)))
            {
                await store.DeleteAsync(blob.Key, cancellation);
            }
        }
    }

    /// <summary>The requests, the oldest first. It costs one call.</summary>
    public Task<List<QueuedRequest>> ListAsync(CancellationToken cancellation) => ListAsync(store, _prefix, cancellation);

    /// <summary>The same of the queue with this prefix.</summary>
    public static async Task<List<QueuedRequest>> ListAsync(IStore store, string prefix, CancellationToken cancellation)
    {
        var blobs = await store.ListAsync(prefix, cancellation);
        var keys = blobs.Select(blob => blob.Key).ToHashSet();
        return
        [
            .. from blob in blobs
               where ExperimentOf(blob.Key) is not null && !IsReply(blob.Key)
                   && blob.Key == prefix + Keys.NameOf(blob.Key) + Extension
               orderby blob.Written
               select new QueuedRequest(blob.Key, blob.Written, keys.Contains(ReplyKey(blob.Key))),
        ];
    }

    /// <summary>The same request has the same key, so an experiment that moves to another silo does not ask twice.</summary>
    public string KeyOf(FeatureRequest request) => $"{_prefix}{request.Experiment}-{Keys.Hash(Encode(request))}{Extension}";

    public async Task AddAsync(FeatureRequest request, CancellationToken cancellation)
    {
        var key = KeyOf(request);
        await store.DeleteAsync(ReplyKey(key), cancellation);
        await store.WriteAsync(key, Encode(request), Durability.Flushed, cancellation);
    }

    public async Task RemoveAsync(string key, CancellationToken cancellation)
    {
        await store.DeleteAsync(key, cancellation);
        await store.DeleteAsync(ReplyKey(key), cancellation);
    }

    /// <summary>Null if it was removed meanwhile.</summary>
    public async Task<FeatureRequest?> ReadAsync(string key, CancellationToken cancellation) =>
        await store.ReadAsync(key, MostRequestBytes, cancellation) is { } blob
            ? Document.Read(key, blob.Bytes, SiteJson.Default.FeatureRequest)
            : null;

    public Task ReplyAsync(string key, Reply reply, CancellationToken cancellation) => store.WriteAsync(
        ReplyKey(key), Document.Write(reply, SiteJson.Default.Reply, StoredFormat.Version), Durability.Flushed, cancellation);

    public async Task<Reply?> ReadReplyAsync(string key, CancellationToken cancellation) =>
        await store.ReadAsync(ReplyKey(key), MostReplyBytes, cancellation) is { } blob
            ? Document.Read(ReplyKey(key), blob.Bytes, SiteJson.Default.Reply)
            : null;

    private static byte[] Encode(FeatureRequest request) =>
        Document.Write(request, SiteJson.Default.FeatureRequest, StoredFormat.Version);

    private static bool IsReply(string key) => key.EndsWith(ReplyExtension, StringComparison.Ordinal);

    private static string ReplyKey(string key) => key[..^Extension.Length] + ReplyExtension;
}

internal sealed record QueuedRequest(string Key, DateTimeOffset Written, bool HasReply);
