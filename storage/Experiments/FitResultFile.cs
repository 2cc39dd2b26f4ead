using Biosweep.Learning.Steps;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>A job's result in the store.</summary>
internal static class FitResultFile
{
    public static StoredFit Decode(string key, ReadOnlyMemory<byte> bytes)
    {
        var envelope = new BinaryEnvelopeReader(key, bytes);
        var predictions = envelope.ReadList(() =>
            new StoredPrediction(envelope.ReadBlock(), envelope.ReadArray<double>() is { Length: > 0 } shares ? shares : null));
        var merits = envelope.ReadArray<double>();
        return new(
            envelope.AtEnd ? predictions : [.. predictions.Zip(envelope.ReadArray<int>(), envelope.ReadArray<double>())
                .Select(one => one.First with { Threshold = new(one.Second, one.Third) })],
            merits);
    }

    public static async Task WriteAsync(IStore store, string key, FitResult result, CancellationToken cancellation)
    {
        var bytes = result.Predictions.Sum(one => 8L * (one.Scores.Values.Length + (one.Importance?.Length ?? 0) + 8));
        using var room = new RentedBytes((int)Math.Min(bytes + 1024, Array.MaxLength));
        var envelope = new BinaryEnvelopeWriter(room.Memory);
        envelope.WriteList(result.Predictions, prediction =>
        {
            envelope.WriteMatrix(prediction.Scores);
            envelope.WriteArray<double>(prediction.Importance);
        });
        envelope.WriteArray<double>(result.Merits);
        if (result.Predictions is [{ Threshold: not null }, ..])
        {
            envelope.WriteArray<int>([.. result.Predictions.Select(prediction => prediction.Threshold!.Positive)]);
            envelope.WriteArray<double>([.. result.Predictions.Select(prediction => prediction.Threshold!.Level)]);
        }

        await store.WriteAsync(key, envelope.Seal(), Durability.Cached, cancellation);
    }
}

/// <summary>A <see cref="FitResult"/> whose scores still lie in the bytes of its file.</summary>
internal sealed record StoredFit(IReadOnlyList<StoredPrediction> Predictions, double[] Merits);

internal sealed record StoredPrediction(StoredBlock Scores, double[]? Importance, Threshold? Threshold = null);
