using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>A manifest's row, read from its file and made canonical.</summary>
/// <param name="Entry">Its line in a dataset, with the fault if it could not be read.</param>
/// <param name="Recording">What was read.</param>
/// <param name="Encoded">What the store takes of it.</param>
internal sealed record LocalRecording(DatasetEntry Entry, Recording? Recording, EncodedRecording? Encoded) : IDisposable
{
    // Files past this size are read one at a time, since each takes a temporary file, or in some formats memory.
    private const long LargeFile = 128 << 20;

    /// <summary>How many of these files to work on at once. More than the cores, since each also waits for the store.</summary>
    public static int AtOnce(IEnumerable<ManifestRow> rows)
    {
        var noneIsLarge = Parallel.ForEach(rows, (row, loop) =>
        {
            if (IsLarge(IsHeader(row.FullPath) ? Path.ChangeExtension(row.FullPath, "dat") : row.FullPath))
            {
                loop.Stop();
            }
        }).IsCompleted;
        return noneIsLarge ? Math.Clamp(Environment.ProcessorCount * 2, 4, 16) : 1;
    }

    /// <summary>
    /// Gives each row's recording to <paramref name="use"/>, and its answers in the rows' order. A file is read once, however
    /// many of its events the manifest lists. No answer may refer to the samples, whose memory is reused.
    /// </summary>
    public static async Task<T[]> ReadEachAsync<T>(
        IReadOnlyList<ManifestRow> rows, Action<int> done, Func<ManifestRow, LocalRecording, Task<T>> use,
        CancellationToken cancellation)
    {
        var (answers, count) = (new T[rows.Count], 0);
        await Concurrently.ForEachAsync(
            [.. Indexes.UpTo(rows.Count).GroupBy(i => FileSource.Of(rows[i]))],
            AtOnce(rows),
            async alike =>
            {
                using var local = Read(rows[alike.First()], borrows: true);
                foreach (var i in alike)
                {
                    answers[i] = await use(
                        rows[i], local with { Entry = EntryOf(rows[i], local.Entry.Content, local.Entry.Fault) });
                    done(Interlocked.Increment(ref count));
                }
            },
            cancellation);
        return answers;
    }

    public static DatasetEntry EntryOf(ManifestRow row, StoredContent? content = null, string? fault = null) =>
        new(row.File, row.Subject, row.Label, row.Columns, content, fault);

    public static LocalRecording Read(ManifestRow row, bool borrows = false)
    {
        var entry = EntryOf(row, fault: DatasetEntry.MissingFile);
        try
        {
            if (!File.Exists(row.FullPath))
            {
                return new(entry, null, null);
            }

            var recording = RecordingFile.Read(
                row.FullPath, new() { Rate = row.Rate, Annotations = row.Annotations, Borrows = borrows });
            var encoded = EncodedRecording.Of(recording);
            var content = RecordingOutline.Of(recording, encoded.Hash, encoded.Bytes);
            return new(entry with { Content = content, Fault = null }, recording, encoded);
        }
        catch (Exception fault) when (MachineFault.IsBehind(fault))
        {
            throw new MachineFaultException($"{row.File} could not be read.", fault);
        }
        catch (RecordingFormatException changed) when (FileChangedException.IsBehind(changed))
        {
            throw new InputException(row.Place, $"{row.File}: {changed.Reason}");
        }
        catch (RecordingFormatException unreadable)
        {
            // The fault may lie in a companion, such as the annotations. Its folder must not leave this computer.
            var culprit = Path.GetFileName(unreadable.Path);
            var fault = culprit == Path.GetFileName(row.FullPath) ? unreadable.Reason : $"{culprit}: {unreadable.Reason}";
            return new(entry with { Fault = fault }, null, null);
        }
        catch (StoreException tooLarge)
        {
            return new(entry with { Fault = tooLarge.Message }, null, null);
        }
    }

    /// <summary>Stores it unless it is there and whole, and says whether it was sent.</summary>
    public async Task<bool> StoreAsync(IStore store, string site, Durability durability, CancellationToken cancellation) =>
        Encoded is not null && await Encoded.EnsureAsync(store, site, durability, cancellation);

    /// <summary>The recording's samples cannot be read afterwards.</summary>
    public void Dispose()
    {
        Encoded?.Dispose();
        Recording?.Spill?.Dispose();
    }

    private static bool IsHeader(string path) => path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase);

    private static bool IsLarge(string path) => new FileInfo(path) is { Exists: true, Length: > LargeFile };
}
