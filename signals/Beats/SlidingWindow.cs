namespace Biosweep.Signals.Beats;

/// <summary>Statistics of the values around a place. A window is cut short at either end of the values.</summary>
internal static class SlidingWindow
{
    public static ReadOnlySpan<double> Around(ReadOnlySpan<double> values, int centre, int reach) =>
        values[Math.Max(0, centre - reach)..Math.Min(values.Length, centre + reach + 1)];

    /// <summary>
    /// A quantile of every <paramref name="stride"/>th value. They are sorted on the stack, so they must be few.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> values, double share, int stride = 1)
    {
        Span<double> sorted = stackalloc double[(values.Length + stride - 1) / stride];
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[i * stride];
        }

        sorted.Sort();
        return sorted[(int)(share * sorted.Length)];
    }

    public static double[] Medians(ReadOnlySpan<double> values, int reach)
    {
        var medians = new double[values.Length];
        for (var i = 0; i < medians.Length; i++)
        {
            medians[i] = Quantile(Around(values, i, reach), 0.5);
        }

        return medians;
    }
}
