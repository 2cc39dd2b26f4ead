using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>A histogram of 20 bins beside the counts that a density expects.</summary>
/// <param name="Histogram">What was counted.</param>
/// <param name="Count">The number of values.</param>
/// <param name="Density">The fitted probability density.</param>
internal sealed record HistogramFit(Histogram Histogram, int Count, Func<double, double> Density)
{
    private const int Bins = 20;

    /// <summary>The centre of the first fullest bin: the apex of the triangle whose base is the range.</summary>
    public double Mode => Histogram.Centre(Histogram.Fullest);

    /// <summary>The count of that bin: the triangle's height.</summary>
    public double ModeCount => Histogram.Counts[Histogram.Fullest];

    /// <summary>The squared differences from the expected counts, in percent of those counts' squares.</summary>
    public double Deviation
    {
        get
        {
            double differences = 0, squares = 0;
            for (var bin = 0; bin < Bins; bin++)
            {
                var expected = Expected(Histogram.Centre(bin));
                differences += (Histogram.Counts[bin] - expected) * (Histogram.Counts[bin] - expected);
                squares += expected * expected;
            }

            return 100 * differences / squares;
        }
    }

    /// <summary>Values whose mean is zero, against the normal density with their sample deviation.</summary>
    public static HistogramFit Normal(ReadOnlySpan<double> centred)
    {
        var variance = Series.Dot(centred, centred) / (centred.Length - 1);
        var area = Math.Sqrt(2 * Math.PI * variance);
        return new(Histogram.Of(centred, Bins), centred.Length, x => Math.Exp(-x * x / (2 * variance)) / area);
    }

    /// <summary>At least one value, against the exponential density with their mean.</summary>
    public static HistogramFit Exponential(ReadOnlySpan<double> values)
    {
        var mean = Series.Mean(values);
        return new(Histogram.Of(values, Bins), values.Length, x => x < 0 ? 0 : Math.Exp(-x / mean) / mean);
    }

    /// <summary>The count that the density gives a bin centred here.</summary>
    public double Expected(double centre) => Count * Histogram.BinWidth * Density(centre);
}
