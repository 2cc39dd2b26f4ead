using System.Text;
using System.Text.Json;
using Biosweep.Signals.Fingerprints;
using Biosweep.Storage.Formats;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>One recording's rows in the cache.</summary>
internal static class FeatureFile
{
    /// <summary>The key covers all that decides the content, so the cache is never stale. It covers the site too, so that
    /// no site gets at another's features by naming a hash.</summary>
    public static string KeyOf(string recordingKey, RowRecipe recipe) => Keys.Features + Keys.Hash(
    [
        .. Encoding.UTF8.GetBytes(
            $"{recordingKey} {MethodVersions.Current.Rows} {MethodVersions.Current.Features} {MethodVersions.Current.Detector} "),
        .. JsonSerializer.SerializeToUtf8Bytes(recipe, ExperimentJson.Default.RowRecipe),
    ]);

    /// <summary>The rows without their values, and those as they lie in <paramref name="bytes"/>.</summary>
    public static (RecordingRows Rows, StoredBlock[] Blocks) Decode(string key, ReadOnlyMemory<byte> bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        var rows = new RecordingRows
        {
            Fault = envelope.ReadText(),
            Facts = envelope.ReadJson(ExperimentJson.Default.SignalFacts),
            Origins = RowOrigins.Read(envelope),
            Classes = envelope.ReadArray<int>(),
            Dropped = envelope.Read<int>(),
        };
        var blocks = envelope.ReadList(envelope.ReadBlock);
        return (rows with { Fingerprint = new(envelope.Read<double>(), envelope.ReadArray<Anchor>()) }, [.. blocks]);
    }

    /// <summary>Reused memory that <see cref="Encode"/> is unlikely to outgrow.</summary>
    public static RentedBytes RoomFor(RecordingRows rows) => new((int)Math.Min(
        rows.Blocks.Sum(block => 8L * block.Values.Length) + 32L * (rows.Origins.Length + rows.Fingerprint.Anchors.Length)
            + 4096,
        Array.MaxLength));

    public static ReadOnlyMemory<byte> Encode(RecordingRows rows, Memory<byte> room)
    {
        var envelope = new BinaryEnvelopeWriter(room, StoredFormat.Version);
        envelope.WriteText(rows.Fault);
        envelope.WriteJson(rows.Facts, ExperimentJson.Default.SignalFacts);
        RowOrigins.Write(envelope, rows.Origins);
        envelope.WriteArray<int>(rows.Classes);
        envelope.Write(rows.Dropped);
        envelope.WriteList(rows.Blocks, envelope.WriteMatrix);
        envelope.Write(rows.Fingerprint.Rate);
        envelope.WriteArray<Anchor>(rows.Fingerprint.Anchors);
        return envelope.Seal();
    }
}
