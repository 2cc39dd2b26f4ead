using System.Text;
using System.Text.Json;
using Biosweep.Signals.Fingerprints;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Sites;

/// <summary>
/// The rows that a site computed for one recording and recipe. They lie in the site's container until a silo has checked and
/// cached them, in parts that a hub accepts.
/// </summary>
internal sealed class AnswerFile(IStore store, string site, string hash, RowRecipe recipe)
{
    private const int MostParts = 63;

    public AnswerFile(IStore store, RowRequest request)
        : this(store, request.Recording.Site, request.Recording.Hash, request.Recipe!)
    {
    }

    /// <summary>The size of every part but the last.</summary>
    public int PartBytes { get; init; } = 32 << 20;

    /// <summary>That of its first part. It names no experiment, so a study that is run again finds the answer.</summary>
    public string Key { get; } = SiteKeys.Answers(Keys.Container(site)) + Keys.Hash(Encoding.UTF8.GetBytes(Sentence.Of(
        $"{hash} {MethodVersions.Current.Rows} {MethodVersions.Current.Features} {MethodVersions.Current.Detector} "
        + $"{JsonSerializer.Serialize(recipe, SiteJson.Default.RowRecipe)}")));

    /// <summary>The <see cref="Key"/> of the answer that a part belongs to.</summary>
    public static string KeyOfPart(string part) => Path.ChangeExtension(part, null);

    /// <summary>Leaves out the fingerprint, whose signs are the waveform at one bit a sample.</summary>
    public async Task WriteAsync(RecordingRows rows, CancellationToken cancellation)
    {
        var count = rows.Origins.Length;
        var envelope = new BinaryEnvelopeWriter(
            ChunkFile.BytesFor(rows.Blocks, count) + RowsLayout.BytesFor(rows), StoredFormat.Version);
        ChunkFile.Write(envelope, rows.Blocks, 0, count);
        RowsLayout.Write(envelope, rows with { Fingerprint = Fingerprint.None });
        var bytes = envelope.Seal();

        // The first part goes last, so that an answer which is there is whole.
        for (var part = bytes.Length / PartBytes; part >= 0; part--)
        {
            var rest = bytes[(part * PartBytes)..];
            await store.WriteAsync(KeyOf(part), rest[..Math.Min(PartBytes, rest.Length)], Durability.Flushed, cancellation);
        }
    }

    /// <exception cref="DamagedBlobException">It is missing, or is no answer to its recipe.</exception>
    public async Task<RecordingRows> ReadAsync(CancellationToken cancellation)
    {
        using var whole = new MemoryStream();
        for (var part = 0; part < MostParts && whole.Length == (long)part * PartBytes; part++)
        {
            var blob = await store.ReadAsync(KeyOf(part), PartBytes, cancellation);
            whole.Write(blob?.Bytes ?? throw new DamagedBlobException(KeyOf(part), "is missing"));
        }

        var envelope = new BinaryEnvelopeReader(Key, whole.GetBuffer().AsMemory(0, (int)whole.Length));
        var blocks = Array.ConvertAll(ChunkFile.Read(envelope), block => block.ToMatrix());
        var rows = RowsLayout.Read(envelope) with { Blocks = blocks, Fingerprint = Fingerprint.None };
        return AnswerCheck.FaultOf(rows, recipe) is { } fault ? throw envelope.Damaged(fault)
            : rows.Fault is null ? rows
            : new() { Fault = rows.Fault };
    }

    public async Task DeleteAsync(CancellationToken cancellation)
    {
        for (var (part, isFull) = (0, true); isFull && part < MostParts; part++)
        {
            isFull = await store.ReadIntoAsync(KeyOf(part), default, cancellation) == PartBytes;
            await store.DeleteAsync(KeyOf(part), cancellation);
        }
    }

    private string KeyOf(int part) => part == 0 ? Key : Sentence.Of($"{Key}.{part}");
}
