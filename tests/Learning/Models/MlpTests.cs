using Biosweep.Learning;
using Biosweep.Learning.Steps;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class MlpTests
{
    [Fact]
    public void It_learns_what_no_straight_line_divides()
    {
        var rows = Noise(200, 2, seed: 1).Select(value => value + Math.Sign(value) * 0.3);
        var training = Labelled(rows, [.. Enumerable.Range(0, 200).Select(row => rows[row, 0] * rows[row, 1] > 0 ? 1 : 0)]);

        var classifier = Fit("mlp epochs=60", training);

        Assert.InRange(Math.Min(classifier.Recall(training, 0), classifier.Recall(training, 1)), 0.97, 1);
    }

    [Fact]
    public void Training_equals_plain_descent_on_numerical_gradients()
    {
        const int Inputs = 3, Hidden = 4, Classes = 3, FirstLayer = Hidden * (Inputs + 1);
        var training = Blobs([20, 12, 9], Inputs, gap: 1);
        var rows = Standardiser.Fit(training.Rows).Apply(training.Rows);
        var rng = new Rng(9);
        double[] weights = [.. Enumerable.Range(0, FirstLayer + Classes * (Hidden + 1))
            .Select(i => (2 * rng.NextDouble() - 1) * Math.Sqrt(6.0 / (Hidden + (i < FirstLayer ? Inputs : Classes))))];
        var velocity = new double[weights.Length];
        int[] order = [.. Enumerable.Range(0, rows.Rows)];

        for (var epoch = 0; epoch < 2; epoch++)
        {
            rng.Shuffle(order);
            foreach (var batch in order.Chunk(32))
            {
                velocity = [.. velocity.Select((speed, i) =>
                    0.9 * speed - 0.1 * (Loss(batch, i, 1e-6) - Loss(batch, i, -1e-6)) / 2e-6)];
                weights = [.. weights.Zip(velocity, (weight, speed) => weight + speed)];
            }
        }

        AssertClose(
            Enumerable.Range(0, rows.Rows).SelectMany(row => Shares(weights, row)),
            Fit("mlp hidden=4 epochs=2 rate=0.1", training, new() { Seed = 9 }).Score(training.Rows).Values.ToArray(),
            1e-8);

        double Loss(int[] batch, int moved, double by)
        {
            double[] nudged = [.. weights];
            nudged[moved] += by;
            return batch.Average(row => -Math.Log(Shares(nudged, row)[training.Labels.Span[row]]));
        }

        double[] Shares(double[] all, int row)
        {
            double[] units = [.. Sums(all[..FirstLayer], rows.Row(row).ToArray()).Select(sum => Math.Max(sum, 0))];
            double[] powers = [.. Sums(all[FirstLayer..], units).Select(Math.Exp)];
            return [.. powers.Select(power => power / powers.Sum())];
        }

        static IEnumerable<double> Sums(double[] layer, double[] inputs) =>
            layer.Chunk(inputs.Length + 1).Select(unit => unit.Zip(inputs, (weight, input) => weight * input).Sum() + unit[^1]);
    }

    [Fact]
    public void Divergence_is_an_error_and_never_a_score()
    {
        var rows = Noise(64, 1, seed: 1);
        var training = Blobs([32, 32], 1, gap: 0) with { Rows = Matrix.Join([.. Enumerable.Repeat(rows, 200)]) };

        var failure = Assert.Throws<ArithmeticException>(() => Fit("mlp rate=1 hidden=60 epochs=150", training));

        Assert.EndsWith("Use a smaller rate.", failure.Message, StringComparison.Ordinal);
    }
}
