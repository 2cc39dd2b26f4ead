using System.IO.Hashing;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Recovery;

/// <summary>What a blob is to a store, in the order in which a restore writes them: each after all that it refers to.</summary>
internal enum BlobKind
{
    /// <summary>A withdrawal, the people, an audit entry or the format's mark.</summary>
    Record,
    Chunk,
    Recording,
    OwnTable,
    Computed,
    DatasetVersion,

    /// <summary>An experiment's submission or state.</summary>
    Experiment,
    UnfinishedMark,

    /// <summary>A claim, request, answer or heartbeat, which is written again when it is needed.</summary>
    Message,
}

/// <summary>Tells what a blob is by its key, and whether it is whole by its own bytes.</summary>
internal static class BlobCheck
{
    /// <summary>Null for a lock, and for what biosweep did not put there.</summary>
    public static BlobKind? KindOf(string key) => key.Split('/') switch
    {
        [Keys.Platform, "format.json" or "people.json"] or [Keys.Platform, "audit", _, _] => BlobKind.Record,
        [Keys.Platform, "inputs", var name] when Keys.IsHash(name) => BlobKind.OwnTable,
        [Keys.Platform, "features" or "tables" or "plans" or "units", var name] when Keys.IsHash(name) => BlobKind.Computed,
        [Keys.Platform, "submissions" or "states", var name] when Keys.IsOfExperiment(name, "", ".json") => BlobKind.Experiment,
        [Keys.Platform, "unfinished", var name] when Keys.IsOfExperiment(name, "", "") => BlobKind.UnfinishedMark,
        [var container, ..] when !Keys.IsSite(container) => null,
        [_, "chunks", ..] when Keys.OwnerOf(key) != key => BlobKind.Chunk,
        [_, "recordings", var name] when Keys.IsHash(name) => BlobKind.Recording,
        [_, "datasets", _, var name] when IsJson(name) && name.StartsWith("withdrawn-", StringComparison.Ordinal) =>
            BlobKind.Record,
        [_, "datasets", _, var name] when IsJson(name) && Keys.NameOf(name).All(char.IsAsciiDigit) => BlobKind.DatasetVersion,
        [_, "uploads" or "answers", var name] when Keys.IsHash(name) => BlobKind.Message,
        [_, "requests" or "agents", .., var name] when IsJson(name) => BlobKind.Message,
        _ => null,
    };

    /// <summary>Every blob that has a kind, in order of key.</summary>
    public static async Task<List<BlobEntry>> ListAsync(IStore store, CancellationToken cancellation)
    {
        var containers = (await store.ListContainersAsync(cancellation)).Where(Keys.IsOurs);
        var listed = await Concurrently.MapAsync(
            [.. containers], StoreExtensions.Concurrency, name => store.ListAsync($"{name}/", cancellation), cancellation);
        return [.. listed.SelectMany(blobs => blobs).Where(blob => KindOf(blob.Key) is not null)];
    }

    /// <summary>Finishes the sentence "It …". Null if the blob is whole, or has gone since it was listed.</summary>
    /// <exception cref="NewerFormatException">A later version wrote it.</exception>
    public static async Task<string?> FaultAsync(IStore store, string key, CancellationToken cancellation)
    {
        try
        {
            return await ReadAsync(store, key, cancellation) is not { } bytes || IsWhole(key, bytes)
                ? null
                : "does not match its checksum";
        }
        catch (StoreException fault) when (fault is not NewerFormatException)
        {
            // A bad sector, unless the store fails for a key that it cannot have lost either.
            await store.ReadIntoAsync(Keys.Unfinished + "none", default, cancellation);
            return $"cannot be read ({fault.Message.TrimEnd('.')})";
        }
    }

    private static bool IsJson(string name) => name.EndsWith(".json", StringComparison.Ordinal);

    private static async Task<byte[]?> ReadAsync(IStore store, string key, CancellationToken cancellation)
    {
        var bytes = (await store.ReadAsync(key, Array.MaxLength, cancellation))?.Bytes;

        // A large answer goes on in numbered parts, and has one checksum for them all.
        for (var part = 1; bytes is not null && key.Split('/')[1] == "answers"
            && await store.ReadAsync(Sentence.Of($"{key}.{part}"), Array.MaxLength, cancellation) is { } more; part++)
        {
            bytes = [.. bytes, .. more.Bytes];
        }

        return bytes;
    }

    private static bool IsWhole(string key, byte[] bytes) => key.Split('/')[1] switch
    {
        "format.json" => StoredFormat.Declared(bytes) is not null,
        "unfinished" => true,
        "chunks" => ChunkIndex.KeyOf(Keys.OwnerOf(key), XxHash128.HashToUInt128(bytes)) == key,
        "recordings" => Keys.Hash(bytes) == Keys.NameOf(key) || ChunkIndex.IsOf(key, bytes),
        "inputs" or "plans" => Keys.Hash(bytes) == Keys.NameOf(key),
        "features" or "tables" or "units" or "answers" => BinaryEnvelopeReader.IsSound(key, bytes),
        _ => Document.IsSound(key, bytes),
    };
}
