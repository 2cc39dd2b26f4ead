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

    public static RecordingRows Decode(string key, byte[] bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        return new()
        {
            Fault = envelope.ReadText(),
            Facts = envelope.ReadJson(ExperimentJson.Default.SignalFacts),
            Origins = RowOrigins.Read(envelope),
            Classes = envelope.ReadArray<int>(),
            Dropped = envelope.Read<int>(),
            Blocks = envelope.ReadList(envelope.ReadMatrix),
            Fingerprint = new(envelope.Read<double>(), envelope.ReadArray<Anchor>()),
        };
    }

    public static ReadOnlyMemory<byte> Encode(RecordingRows rows)
    {
        var envelope = new BinaryEnvelopeWriter(
            rows.Blocks.Sum(block => 8L * block.Values.Length) + 24L * rows.Origins.Length, StoredFormat.Version);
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
