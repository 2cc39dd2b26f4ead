using MathNet.Numerics.Statistics;

namespace Biosweep.Reports.Evidence;

/// <summary>The 5th, 25th, 50th, 75th and 95th percentiles of some values, as NumPy and R compute them by default.</summary>
internal sealed record Quantiles(double Low, double Lower, double Median, double Upper, double High)
{
    /// <summary>Null if there are no values.</summary>
    public static Quantiles? OfSorted(double[] values) => Of(values, SortedArrayStatistics.QuantileCustom);

    /// <summary>Selects without sorting, and leaves the values in another order.</summary>
    public static Quantiles? OfUnsorted(double[] values) => Of(values, ArrayStatistics.QuantileCustomInplace);

    private static Quantiles? Of(double[] values, Func<double[], double, QuantileDefinition, double> quantile)
    {
        return values.Length == 0 ? null : new(At(0.05), At(0.25), At(0.5), At(0.75), At(0.95));

        double At(double share) => quantile(values, share, QuantileDefinition.R7);
    }
}
