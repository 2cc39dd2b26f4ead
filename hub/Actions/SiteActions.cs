using System.Globalization;
using Biosweep.Hub.Access;
using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Actions;

/// <summary>
/// The caller's site's container, with the rights of an upload URL: nothing can be deleted. Uploads and withdrawals are made by
/// the site's own client, and are recognised here by their keys.
/// </summary>
internal sealed class SiteActions(Caller caller)
{
    private const int LongestKey = 250;

    private IStore Store => caller.Backend.Store;

    public async Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
        [.. (await Store.ListContainersAsync(cancellation)).Where(caller.Person.MayUploadTo)];

    public async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation)
    {
        await RequireAsync(prefix.EndsWith('/') ? prefix + "any" : "");
        return await Store.ListAsync(prefix, cancellation);
    }

    public async Task<BlobHash> HashAsync(string key, CancellationToken cancellation)
    {
        await RequireAsync(key);
        var blob = await Store.ReadAsync(key, Array.MaxLength, cancellation);
        return new(blob is null ? null : Keys.Hash(blob.Bytes), blob?.Bytes.Length);
    }

    public async Task<Blob?> ReadAsync(string key, CancellationToken cancellation)
    {
        var parts = await RequireAsync(key);
        var blob = await Store.ReadAsync(key, Array.MaxLength, cancellation);

        // Every upload reads the indexes of the long recordings, which hold no samples.
        if (parts is [var container, not ("datasets" or "uploads" or "requests" or "agents"), ..]
            && (blob is null || !ChunkIndex.IsOf(key, blob.Bytes)))
        {
            await caller.RecordAsync(caller.Entry(Operation.Download) with { Detail = $"from {container}" });
        }

        return blob;
    }

    /// <summary>Gives the new tag of a conditional write, which is null if someone else wrote first.</summary>
    public async Task<string?> WriteAsync(
        string key, ReadOnlyMemory<byte> bytes, WriteCondition? condition, CancellationToken cancellation)
    {
        if (await RequireAsync(key) is [var container, "datasets", var dataset, var name] && Keys.IsPlainName(dataset))
        {
            var entry = EntryOf(new(dataset, Keys.SiteOf(container)), Keys.NameOf(name), condition);
            await (entry.Action == "upload" && condition is null
                ? throw await caller.RefuseAsync(entry, "over a version", StatusCodes.Status428PreconditionRequired, new Problem(
                    "", "A dataset's version is written only with If-None-Match or If-Match."))
                : caller.RecordAsync(entry));
        }

        if (condition is not null)
        {
            return await Store.TryReplaceAsync(key, bytes, condition.Tag, cancellation);
        }

        await Store.WriteAsync(key, bytes, Durability.Flushed, cancellation);
        return null;
    }

    /// <summary>The parts of a key that lies in a folder of a container that the caller may use.</summary>
    public async Task<string[]> RequireAsync(string key) =>
        key.Length <= LongestKey && Keys.IsValid(key) && key.Split('/') is [var container, _, _, ..] parts
        && caller.Person.MayUploadTo(container)
            ? parts
            : throw await caller.RefuseAsync(
                caller.Entry(Operation.Upload),
                "outside the site",
                StatusCodes.Status403Forbidden,
                new Problem("", caller.Person.Site is { } site
                    ? $"This token reaches only the data of site {site}."
                    : "Only the sites' own data can be reached this way."));

    // A subject's withdrawal is named by a hash of the code, which could be found by trying codes, so the log leaves it out.
    private AuditEntry EntryOf(AuditedDataset dataset, string name, WriteCondition? condition)
    {
        var parts = name.Split('-');
        int? version = parts[^1].Length < 10
            && int.TryParse(parts[^1], NumberStyles.None, CultureInfo.InvariantCulture, out var n)
            ? n
            : null;
        var (operation, detail) = parts switch
        {
            ["withdrawn", "column", ..] => (Operation.Withdraw, "a column"),
            ["withdrawn", ..] => (Operation.Withdraw, version is null ? "a subject" : "the dataset"),
            _ => (Operation.Upload, condition?.Tag is null ? null : "written again"),
        };
        return caller.Entry(operation) with { Datasets = [dataset with { Version = version }], Detail = detail };
    }
}

/// <summary>The blob must still have this tag or, given none, must not exist.</summary>
internal sealed record WriteCondition(string? Tag);

/// <summary>A blob's hash and length, which are null if there is none.</summary>
internal sealed record BlobHash(string? Sha256, long? Bytes);
