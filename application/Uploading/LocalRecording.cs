using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>A manifest's row, read from its file and made canonical.</summary>
/// <param name="Entry">Its line in a dataset, with the fault if it could not be read.</param>
/// <param name="Recording">What was read.</param>
/// <param name="Bytes">The canonical recording.</param>
internal sealed record LocalRecording(DatasetEntry Entry, Recording? Recording, ReadOnlyMemory<byte> Bytes) : IDisposable
{
    // Files past this size are read one at a time, so that a folder of Holter records does not fill the memory.
    private const long LargeFile = 128 << 20;

    private RentedBytes? Room { get; init; }

    /// <summary>How many of these files to work on at once. More than the cores, since each also waits for the store.</summary>
    public static int AtOnce(IEnumerable<ManifestRow> rows) =>
        rows.Any(row => IsLarge(row.FullPath) || IsLarge(Path.ChangeExtension(row.FullPath, "dat")))
            ? 1
            : Math.Clamp(Environment.ProcessorCount * 2, 4, 16);

    /// <summary>
    /// Gives each row's recording to <paramref name="use"/>, and its answers in the rows' order. A file is read once, however
    /// many
    /// of its events the manifest lists.
    /// </summary>
    public static async Task<T[]> ReadEachAsync<T>(
        IReadOnlyList<ManifestRow> rows, Action<int> done, Func<ManifestRow, LocalRecording, Task<T>> use,
        CancellationToken cancellation)
    {
        var (answers, count) = (new T[rows.Count], 0);
        await Concurrently.MapAsync(
            [.. Indexes.UpTo(rows.Count).GroupBy(i => $"{rows[i].FullPath}\n{rows[i].Rate}\n{rows[i].Annotations}")],
            AtOnce(rows),
            async alike =>
            {
                using var local = Read(rows[alike.First()]);
                foreach (var i in alike)
                {
                    answers[i] = await use(
                        rows[i], local with { Entry = EntryOf(rows[i], local.Entry.Content, local.Entry.Fault) });
                    done(Interlocked.Increment(ref count));
                }

                return alike;
            },
            cancellation);
        return answers;
    }

    public static DatasetEntry EntryOf(ManifestRow row, StoredContent? content = null, string? fault = null) =>
        new(row.File, row.Subject, row.Label, row.Columns, content, fault);

    public static LocalRecording Read(ManifestRow row)
    {
        var entry = EntryOf(row, fault: DatasetEntry.MissingFile);
        try
        {
            if (!File.Exists(row.FullPath))
            {
                return new(entry, null, default);
            }

            var recording = RecordingFile.Read(row.FullPath, new() { Rate = row.Rate, Annotations = row.Annotations });
            var room = new RentedBytes(CanonicalRecording.RoomFor(recording));
            var bytes = CanonicalRecording.Encode(recording, room.Memory);
            var content = RecordingOutline.Of(recording, Keys.Hash(bytes.Span), bytes.Length);
            return new(entry with { Content = content, Fault = null }, recording, bytes) { Room = room };
        }
        catch (Exception fault) when (MachineFault.IsBehind(fault))
        {
            throw new MachineFaultException($"{row.File} could not be read.", fault);
        }
        catch (RecordingFormatException unreadable)
        {
            // The fault may lie in a companion, such as the annotations. Its folder must not leave this computer.
            var culprit = Path.GetFileName(unreadable.Path);
            var fault = culprit == Path.GetFileName(row.FullPath) ? unreadable.Reason : $"{culprit}: {unreadable.Reason}";
            return new(entry with { Fault = fault }, null, default);
        }
        catch (StoreException tooLarge)
        {
            return new(entry with { Fault = tooLarge.Message }, null, default);
        }
    }

    /// <summary>Stores it unless it is there and whole, and says whether it was sent.</summary>
    public async Task<bool> StoreAsync(IStore store, string site, CancellationToken cancellation) =>
        Entry.Content is { } content
        && await store.EnsureAsync(Keys.Recording(site, content.Hash), Bytes, Durability.Flushed, cancellation);

    public void Dispose() => Room?.Dispose();

    private static bool IsLarge(string path) => new FileInfo(path) is { Exists: true, Length: > LargeFile };
}
