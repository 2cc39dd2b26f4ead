using Biosweep.Studies.OwnFeatures;

namespace Biosweep.Tests.Client.OwnFeatures;

public sealed class LabelLeakTests
{
    private static readonly int[] Labels = [.. Enumerable.Range(0, 60).Select(i => i % 3)];

    [Fact]
    public void A_label_in_any_coding_is_found()
    {
        var random = new Random(1);

        Assert.Equal([0, 1, 2], Find((label, _) => (label * 2 % 3) + (0.5 * random.NextDouble())));
        Assert.Equal([0, 1, 2], Find((label, row) => label + (3 * (row % 2))));
        Assert.Equal([1], Find((label, _) => label == 1 ? double.NaN : random.NextDouble()));
    }

    [Fact]
    public void A_strong_measurement_a_serial_number_and_noise_are_not()
    {
        var random = new Random(1);

        Assert.Empty(Find((label, _) => label + (1.6 * random.NextDouble())));
        Assert.Empty(Find((label, _) => random.NextDouble() + (label == 0 ? 0 : 5)));
        Assert.Empty(Find((_, row) => row));
        Assert.Empty(Enumerable.Range(2, 500).SelectMany(values => Find((_, _) => random.Next(values))));
    }

    private static int[] Find(Func<int, int, double> value) =>
        LabelLeak.Find([.. Labels.Select(value)], Labels, 3, Labels.Length);
}
