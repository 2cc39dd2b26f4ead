using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>The first four moments of some values.</summary>
/// <param name="Mean">NaN if there are no values.</param>
/// <param name="Deviation">The sample deviation; NaN with fewer than two values.</param>
/// <param name="Skewness">By moments; 0 if the values do not vary.</param>
/// <param name="Kurtosis">The excess, by moments; 0 if the values do not vary.</param>
internal readonly record struct Moments(double Mean, double Deviation, double Skewness, double Kurtosis)
{
    // A spread this far below the mean is rounding error, whose shape means nothing.
    private const double Resolution = 1e-12;

    public static Moments Of(ReadOnlySpan<double> values) => new Powers(Series.Mean(values)).With(values).Moments(values.Length);

    /// <summary>The same of values that come in runs, which are read twice. All but the last must fill whole vectors.</summary>
    public static Moments Of(IEnumerable<ReadOnlyMemory<double>> runs, int count)
    {
        var sum = runs.Aggregate(Vector512<double>.Zero, (sums, run) => Series.AddTo(sums, run.Span)).Total();
        return runs.Aggregate(new Powers(sum / count), (powers, run) => powers.With(run.Span)).Moments(count);
    }

    /// <summary>Sums of the powers of values less their mean.</summary>
    private readonly record struct Powers(
        double Mean, Vector512<double> Squares = default, Vector512<double> Cubes = default, Vector512<double> Fourths = default)
    {
        public Powers With(ReadOnlySpan<double> values)
        {
            var (mean, squares, cubes, fourths) = (Mean, Squares, Cubes, Fourths);
            for (var i = 0; i < values.Length; i += Lanes.Count)
            {
                var offset = Lanes.Load(values, i, mean) - Vector512.Create(mean);
                var square = offset * offset;
                squares += square;
                cubes += square * offset;
                fourths += square * square;
            }

            return new(mean, squares, cubes, fourths);
        }

        public Moments Moments(int n)
        {
            var (variance, third, fourth) = (Squares.Total() / n, Cubes.Total() / n, Fourths.Total() / n);
            var deviation = n < 2 ? double.NaN : Math.Sqrt(Squares.Total() / (n - 1));
            return deviation <= Resolution * Math.Abs(Mean)
                ? new(Mean, deviation, 0, 0)
                : new(Mean, deviation, third / (variance * Math.Sqrt(variance)), (fourth / (variance * variance)) - 3);
        }
    }
}
