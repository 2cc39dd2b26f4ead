using Biosweep.Signals.Fingerprints;
using Biosweep.Storage.Formats;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>How a recording's rows, without their values, lie in an envelope.</summary>
internal static class RowsLayout
{
    /// <summary>Room that <see cref="Write"/> is unlikely to outgrow.</summary>
    public static long BytesFor(RecordingRows rows) => 24L * (rows.Origins.Length + rows.Fingerprint.Anchors.Length) + 2048;

    public static void Write(BinaryEnvelopeWriter envelope, RecordingRows rows)
    {
        envelope.WriteText(rows.Fault);
        envelope.WriteJson(rows.Facts, ExperimentJson.Default.SignalFacts);
        RowOrigins.Write(envelope, rows.Origins);
        envelope.WriteArray<int>(rows.Classes);
        envelope.Write(rows.Dropped);
        envelope.Write(rows.Fingerprint.Rate);
        envelope.WriteArray<Anchor>(rows.Fingerprint.Anchors);
        envelope.WriteArray<UInt128>(rows.Digests);
    }

    public static RecordingRows Read(BinaryEnvelopeReader envelope) => new()
    {
        Fault = envelope.ReadText(),
        Facts = envelope.ReadJson(ExperimentJson.Default.SignalFacts),
        Origins = RowOrigins.Read(envelope),
        Classes = envelope.ReadArray<int>(),
        Dropped = envelope.Read<int>(),
        Fingerprint = new(envelope.Read<double>(), envelope.ReadArray<Anchor>()),
        Digests = envelope.ReadArray<UInt128>(),
    };
}
