using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>A column of times that is regular: stretches whose steps are even, apart from rounding.</summary>
/// <param name="Step">The step, in the column's unit.</param>
/// <param name="Uncertainty">The step's relative error, from the rounding of the stamps.</param>
/// <param name="Jumps">The rows at which a new stretch starts.</param>
internal sealed record TimeAxis(double Step, double Uncertainty, IReadOnlyList<int> Jumps)
{
    private const double MostUncertainty = 0.005;

    /// <summary>Null if the times are not regular.</summary>
    /// <param name="times">The column.</param>
    /// <param name="blocks">The rows at which time is known to start afresh, ascending.</param>
    public static TimeAxis? Fit(ValueRange times, IReadOnlyList<int> blocks)
    {
        var step = RoughStep(times);
        if (!(step > 0))
        {
            return null;
        }

        // Either a few steps stand out and are gaps, or many do, because the stamps are rounded more coarsely than a step.
        var (jumps, largest, large) = FindJumps(times, step, blocks);
        var rounded = large >= Math.Max(3, times.Length / 200);
        return (jumps is null ? null : Fit(times, jumps, 0.75 * step)) ?? (rounded ? Fit(times, blocks, 1.05 * largest) : null);
    }

    /// <summary>The median step over runs of rows, which neither gaps nor stamps that bunch up can mislead.</summary>
    public static double RoughStep(ValueRange times)
    {
        var lag = Math.Clamp(times.Length / 8, 1, 256);
        Span<double> steps = stackalloc double[Math.Clamp(times.Length - lag, 0, 63)];
        for (var i = 0; i < steps.Length; i++)
        {
            var start = (int)((long)i * (times.Length - lag) / steps.Length);
            steps[i] = (times[start + lag] - times[start]) / lag;
        }

        steps.Sort();
        return steps.IsEmpty ? double.NaN : steps[steps.Length / 2];
    }

    /// <summary>The rate with the fewest decimals that the stamps allow, so that files from one device agree on it.</summary>
    public double Rate(double secondsPerUnit)
    {
        var rate = 1 / (Step * secondsPerUnit);
        for (var decimals = 0; decimals < 10; decimals++)
        {
            if (Math.Abs(Math.Round(rate, decimals) - rate) <= rate * (Uncertainty + 1e-10))
            {
                return Math.Round(rate, decimals);
            }
        }

        return rate;
    }

    private static (List<int>? Jumps, double Largest, int Large) FindJumps(
        ValueRange times, double step, IReadOnlyList<int> blocks)
    {
        List<int>? jumps = [];
        var (largest, large, block, blockCount) = (0.0, 0, 0, blocks.Count);
        var (mostJumps, previous) = (blockCount + 1 + (times.Length / 100), times.FirstOrDefault());
        for (var i = 1; i < times.Length; i++)
        {
            var time = times[i];
            (var rise, previous) = (time - previous, time);
            var startsBlock = block < blockCount && blocks[block] <= i;
            if (startsBlock || Math.Abs(rise - step) > step / 2)
            {
                jumps?.Add(i);
                jumps = jumps?.Count > mostJumps ? null : jumps;
            }

            if (startsBlock)
            {
                block++;
            }
            else if (rise > 0.75 * largest)
            {
                (largest, large) = (Math.Max(largest, rise), 0.75 * rise > largest ? 1 : large + 1);
            }
        }

        return (jumps, largest, large);
    }

    // One slope by least squares through all the stretches, each of which must keep within a band around it.
    private static TimeAxis? Fit(ValueRange times, IReadOnlyList<int> jumps, double widestBand)
    {
        var length = times.Length;
        int[] edges = [0, .. jumps.Where(row => row < length), length];
        var (moment, spread, longest) = (0.0, 0.0, 0);
        for (var k = 1; k < edges.Length; k++)
        {
            var stretch = times[edges[k - 1]..edges[k]];
            var first = stretch.FirstOrDefault();
            for (var i = 0; i < stretch.Length; i++)
            {
                var offset = i - ((stretch.Length - 1) / 2.0);
                (moment, spread) = (moment + (offset * (stretch[i] - first)), spread + (offset * offset));
            }

            longest = Math.Max(longest, stretch.Length - 1);
        }

        var (step, band) = (moment / spread, 0.0);
        for (var k = 1; k < edges.Length; k++)
        {
            var stretch = times[edges[k - 1]..edges[k]];
            var (first, low, high) = (stretch.FirstOrDefault(), 0.0, 0.0);
            for (var i = 0; i < stretch.Length; i++)
            {
                var error = stretch[i] - first - (i * step);
                (low, high) = (error < low ? error : low, error > high ? error : high);
            }

            band = Math.Max(band, high - low);
        }

        var uncertainty = band / (step * longest);
        return step > 0 && band <= widestBand && uncertainty <= MostUncertainty ? new(step, uncertainty, edges[1..^1]) : null;
    }
}
