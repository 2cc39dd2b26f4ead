using Biosweep.Learning.Models;
using Biosweep.Storage.Formats;

namespace Biosweep.Grains.Fitting;

/// <summary>What a unit stores, for each of its trials: test scores or, from inner folds, a merit.</summary>
internal sealed record UnitResult(IReadOnlyList<Prediction> Predictions, double[] Merits)
{
    public static UnitResult Decode(string key, byte[] bytes)
    {
        var parcel = new ParcelReader(key, bytes);
        return new(
            parcel.ReadList(() =>
                new Prediction(parcel.ReadMatrix(), parcel.ReadArray<double>() is { Length: > 0 } shares ? shares : null)),
            parcel.ReadArray<double>());
    }

    public ReadOnlyMemory<byte> Encode()
    {
        var parcel = new ParcelWriter(Predictions.Sum(prediction => 8L * prediction.Scores.Values.Length));
        parcel.WriteList(Predictions, prediction =>
        {
            parcel.WriteMatrix(prediction.Scores);
            parcel.WriteArray<double>(prediction.Importance);
        });
        parcel.WriteArray<double>(Merits);
        return parcel.Seal();
    }
}
