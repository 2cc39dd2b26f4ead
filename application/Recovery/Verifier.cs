using System.Text.Json.Serialization;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Recovery;

/// <summary>
/// Reads a whole store, and names what is damaged or missing. It changes nothing, and work may go on meanwhile.
/// </summary>
internal sealed class Verifier(IStore store, IProgress<ProgressUpdate> progress)
{
    private const int SmallBytes = 4 << 20;

    /// <exception cref="InputException">There is no store.</exception>
    public async Task<Verification> VerifyAsync(CancellationToken cancellation)
    {
        // Blobs are listed after their users are read, since each is written before whatever refers to it.
        var references = new References(store);
        await references.ReadAsync(cancellation);
        var blobs = await BlobCheck.ListAsync(store, cancellation);
        if (blobs.Count == 0)
        {
            throw new InputException("", "There is nothing of biosweep's in this store. Check --workspace or --storage.");
        }

        await references.AddChunksAsync(blobs, cancellation);
        var (faults, stored) = (await FaultsAsync(blobs, cancellation), blobs.Select(blob => blob.Key).ToHashSet());
        foreach (var key in references.Users.Keys.Where(key => !stored.Contains(key)))
        {
            faults[key] = $"The stored file {key} is missing.";
        }

        var faulty = faults.Keys.Select(Keys.OwnerOf).ToHashSet();
        await references.CheckHashesAsync(blobs.Where(blob => !faulty.Contains(blob.Key)), cancellation);
        foreach (var (key, fault) in references.Unreadable.Where(found => stored.Contains(found.Key)))
        {
            faults.TryAdd(key, fault);
        }

        return new(blobs.Count, blobs.Sum(blob => blob.Bytes),
        [
            .. faults.OrderBy(fault => fault.Key, StringComparer.Ordinal).Select(fault => new Finding(
                fault.Key, !stored.Contains(fault.Key), fault.Value, references.Users.GetValueOrDefault(fault.Key),
                RemedyFor(fault.Key))),
        ]);
    }

    /// <summary>By key, a sentence on each of these blobs that is not whole.</summary>
    public async Task<Dictionary<string, string>> FaultsAsync(IReadOnlyList<BlobEntry> blobs, CancellationToken cancellation)
    {
        var (faults, done) = (new Dictionary<string, string>(), 0);

        // Each is read whole, so large ones go two at a time.
        foreach (var alike in blobs.GroupBy(blob => blob.Bytes <= SmallBytes ? StoreExtensions.Concurrency : 2))
        {
            var found = await Concurrently.MapAsync([.. alike], alike.Key, FaultAsync, cancellation);
            foreach (var (blob, fault) in alike.Zip(found).Where(pair => pair.Second is not null))
            {
                faults[blob.Key] = fault!;
            }
        }

        return faults;

        async Task<string?> FaultAsync(BlobEntry blob)
        {
            progress.Stage("Verifying", Interlocked.Increment(ref done), blobs.Count);
            try
            {
                return await BlobCheck.FaultAsync(store, blob.Key, cancellation) is { } fault
                    ? $"The stored file {blob.Key} {fault}."
                    : null;
            }
            catch (NewerFormatException)
            {
                progress.Warn($"A later version of biosweep wrote {blob.Key}, so this one cannot check it.");
                return null;
            }
        }
    }

    private static string RemedyFor(string key) => BlobCheck.KindOf(key) switch
    {
        BlobKind.Recording or BlobKind.Chunk => "Restore it, or delete it and have its site upload again.",
        BlobKind.OwnTable => "Restore it, or run its study again.",
        BlobKind.Computed => "Restore it, or delete it: `biosweep resume` computes again what an experiment lacks.",
        BlobKind.Experiment when key.StartsWith(Keys.States, StringComparison.Ordinal) =>
            $"Restore it, or make it again with `biosweep resume {Keys.NameOf(key)}`.",
        BlobKind.Experiment => $"Restore it, or forget the experiment with `biosweep prune --experiment {Keys.NameOf(key)}`.",
        BlobKind.Message => "Delete it. It is written again when it is needed.",
        _ => "Restore it from a backup with `biosweep restore`.",
    };
}

/// <summary>How many blobs and bytes were read, and what is wrong.</summary>
internal sealed record Verification(int Files, long Bytes, IReadOnlyList<Finding> Findings);

/// <param name="Key">The blob.</param>
/// <param name="Missing">False if it is there, but damaged.</param>
/// <param name="Message">A sentence that says so.</param>
/// <param name="NeededBy">A dataset version or an experiment that needs it, if one is known to.</param>
/// <param name="Remedy">What to do.</param>
internal sealed record Finding(string Key, bool Missing, string Message, string? NeededBy, string Remedy);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Verification))]
[JsonSerializable(typeof(Restoration))]
internal sealed partial class RecoveryJson : JsonSerializerContext;
