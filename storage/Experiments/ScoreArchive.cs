using System.Collections.Concurrent;
using System.IO.Compression;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Results;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// The stored files from which an experiment's results are derived, as one zip file. A hub's client derives them from it with the
/// same code as from a store.
/// </summary>
internal static class ScoreArchive
{
    public static async Task<byte[]> PackAsync(IStore store, string id, CancellationToken cancellation)
    {
        var blobs = new Blobs(store);
        await LoadAsync(blobs, id, cancellation);
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (key, blob) in blobs.Known)
            {
                using var entry = zip.CreateEntry(key, CompressionLevel.NoCompression).Open();
                entry.Write(blob.Bytes);
            }
        }

        return bytes.ToArray();
    }

    public static Task<FinishedExperiment> UnpackAsync(byte[] archive, string id, CancellationToken cancellation)
    {
        var blobs = new Blobs(source: null);
        using var zip = new ZipArchive(new MemoryStream(archive));
        foreach (var entry in zip.Entries)
        {
            var bytes = new byte[entry.Length];
            using var content = entry.Open();
            content.ReadExactly(bytes);
            blobs.Known[entry.FullName] = new TaggedBlob(bytes, "");
        }

        return LoadAsync(blobs, id, cancellation);
    }

    private static async Task<FinishedExperiment> LoadAsync(IStore store, string id, CancellationToken cancellation)
    {
        var experiments = new ExperimentStore(store);
        var submission = await experiments.ReadSubmissionAsync(id, cancellation);
        return await ResultLoader.LoadAsync(store, submission, await experiments.ReadStateAsync(id, cancellation), cancellation);
    }

    /// <summary>Keeps the blobs that it reads from its source. Loading results only reads, so nothing else needs one.</summary>
    private sealed class Blobs(IStore? source) : DelegatingStore(source!)
    {
        private readonly bool _hasSource = source is not null;

        public ConcurrentDictionary<string, Blob> Known { get; } = [];

        public override async Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
            Known.GetValueOrDefault(key)
            ?? (_hasSource && await base.ReadAsync(key, maxBytes, cancellation) is { } blob ? Known.GetOrAdd(key, blob) : null);

        public override async Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
            (await ReadAsync(key, Array.MaxLength, cancellation))?.CopyTo(room);
    }
}
