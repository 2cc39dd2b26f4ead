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

    public static Moments Of(ReadOnlySpan<double> values)
    {
        var (n, mean) = (values.Length, Series.Mean(values));
        Vector512<double> squares = default, cubes = default, fourths = default;
        for (var i = 0; i < n; i += Lanes.Count)
        {
            var offset = Lanes.Load(values, i, mean) - Vector512.Create(mean);
            var square = offset * offset;
            squares += square;
            cubes += square * offset;
            fourths += square * square;
        }

        var (variance, third, fourth) = (squares.Total() / n, cubes.Total() / n, fourths.Total() / n);
        var deviation = n < 2 ? double.NaN : Math.Sqrt(squares.Total() / (n - 1));
        return deviation <= Resolution * Math.Abs(mean)
            ? new(mean, deviation, 0, 0)
            : new(mean, deviation, third / (variance * Math.Sqrt(variance)), (fourth / (variance * variance)) - 3);
    }
}
