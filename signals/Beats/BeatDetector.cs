namespace Biosweep.Signals.Beats;

/// <summary>Finds the heartbeats in one lead of an ECG.</summary>
public static class BeatDetector
{
    /// <summary>The sample of each QRS complex's main peak, in order; none if the signal shows no heartbeat.</summary>
    /// <param name="signal">Raw samples with no NaN, of any gain, offset and polarity.</param>
    /// <param name="rate">Samples a second.</param>
    public static int[] Detect(ReadOnlySpan<double> signal, double rate)
    {
        var band = Smooth(signal, 0.01 * rate);
        var slow = Smooth(signal, 0.04 * rate);
        var energy = new double[signal.Length];
        for (var i = 0; i < band.Length; i++)
        {
            band[i] = Math.Abs(band[i] - slow[i]);
            energy[i] = band[i] * band[i];
        }

        energy = Smooth(energy, 0.05 * rate);
        var floor = Smooth(energy, 2 * rate);
        var beats = new List<int>();
        for (var i = 1; i < energy.Length - 1; i++)
        {
            if (energy[i] > 1.5 * floor[i] && energy[i] > energy[i - 1] && energy[i] >= energy[i + 1]
                && Highest(energy, i, 0.25 * rate) == i)
            {
                beats.Add(Highest(band, i, 0.06 * rate));
            }
        }

        return [.. beats];
    }

    private static int Highest(double[] values, int centre, double reach)
    {
        var best = centre;
        for (var i = Math.Max(0, centre - (int)reach); i <= Math.Min(values.Length - 1, centre + (int)reach); i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }

    private static double[] Smooth(ReadOnlySpan<double> values, double reach)
    {
        var sums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + (values[i] - values[0]);
        }

        var means = new double[values.Length];
        for (var i = 0; i < means.Length; i++)
        {
            var (from, to) = (Math.Max(0, i - (int)reach), Math.Min(means.Length, i + (int)reach + 1));
            means[i] = values[0] + (sums[to] - sums[from]) / (to - from);
        }

        return means;
    }
}
