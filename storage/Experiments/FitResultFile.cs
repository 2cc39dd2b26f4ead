using Biosweep.Learning.Models;
using Biosweep.Storage.Formats;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>A job's result in the store.</summary>
internal static class FitResultFile
{
    public static FitResult Decode(string key, byte[] bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        return new(
            envelope.ReadList(() =>
                new Prediction(envelope.ReadMatrix(), envelope.ReadArray<double>() is { Length: > 0 } shares ? shares : null)),
            envelope.ReadArray<double>());
    }

    public static ReadOnlyMemory<byte> Encode(FitResult result)
    {
        var envelope = new BinaryEnvelopeWriter(result.Predictions.Sum(prediction => 8L * prediction.Scores.Values.Length));
        envelope.WriteList(result.Predictions, prediction =>
        {
            envelope.WriteMatrix(prediction.Scores);
            envelope.WriteArray<double>(prediction.Importance);
        });
        envelope.WriteArray<double>(result.Merits);
        return envelope.Seal();
    }
}
