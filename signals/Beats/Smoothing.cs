namespace Biosweep.Signals.Beats;

/// <summary>Two ways to smooth a signal in place.</summary>
internal static class Smoothing
{
    /// <summary>Fades each end to its mean: an abrupt end makes the filter ring, which looks like a beat.</summary>
    public static void FadeEnds(Span<double> samples, int length)
    {
        var (head, tail) = (0.0, 0.0);
        for (var i = 0; i < length; i++)
        {
            (head, tail) = (head + samples[i] / length, tail + samples[^(i + 1)] / length);
        }

        for (var i = 0; i < length; i++)
        {
            var u = (double)i / length;
            var weight = u * u * (3 - 2 * u);
            samples[i] = head + weight * (samples[i] - head);
            samples[^(i + 1)] = tail + weight * (samples[^(i + 1)] - tail);
        }
    }

    /// <summary>
    /// Replaces each value, none being negative, by the mean of those within reach; beyond the ends they count as 0.
    /// </summary>
    public static void MovingMean(Span<double> values, int reach)
    {
        var window = new double[2 * reach + 1];
        var (sum, slot, scale) = (0.0, 0, 1.0 / window.Length);
        for (var i = 0; i < values.Length + reach; i++)
        {
            var entering = i < values.Length ? values[i] : 0;
            sum += entering - window[slot];
            window[slot] = entering;
            slot = slot + 1 == window.Length ? 0 : slot + 1;
            if (i >= reach)
            {
                // Rounding can leave a running sum just below zero.
                values[i - reach] = sum > 0 ? sum * scale : 0;
            }
        }
    }
}
