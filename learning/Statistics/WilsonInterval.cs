namespace Biosweep.Learning.Statistics;

/// <summary>
/// Wilson's 95% interval of a share whose rows are not independent. As in Korn and Graubard's method for surveys, it is given the
/// number of independent rows that would vary as much.
/// </summary>
internal static class WilsonInterval
{
    private const double Level = 0.05;
    private const double NormalQuantile = 1.959964;

    /// <summary>Below this, a variance is rounding error.</summary>
    private const double LeastVariance = 1e-24;

    /// <param name="share">From 0 to 1.</param>
    /// <param name="variance">Its variance.</param>
    /// <param name="subjects">How many subjects of equal weight it rests on.</param>
    /// <param name="skewness">How much of the allowance for skew near 0 and 1 to make.</param>
    public static (double Low, double High) Of(double share, double variance, double subjects, double skewness)
    {
        // At worst each subject is wholly right or wholly wrong, and so counts as one row. That is also assumed where the
        // subjects show no spread, as when every row is right.
        var spread = share * (1 - share);
        var width = NormalQuantile * NormalQuantile / subjects;
        if (variance > LeastVariance && variance * subjects / spread is < 1 and var ofWorst)
        {
            var quantile = Student.Quantile(Level, Math.Max(Degrees(share, ofWorst, subjects, skewness), 1));
            width = Math.Min(width, quantile * quantile * variance / spread);
        }

        var (centre, reach) = (share + width / 2, Math.Sqrt(width * (spread + width / 4)));
        return (Math.Clamp((centre - reach) / (1 + width), 0, share), Math.Clamp((centre + reach) / (1 + width), share, 1));
    }

    // Satterthwaite's degrees of freedom of the ratio to the worst variance, taking the subjects' own shares to follow a beta
    // distribution. They are Student's where that is close to normal, fewer where it is skewed against 0 or 1, and endless at the
    // worst, which follows from the share alone.
    private static double Degrees(double share, double ofWorst, double subjects, double skewness)
    {
        var skew = skewness * (1 - 2 * share) * (1 - 2 * share) * ofWorst / (share * (1 - share));
        return (subjects - 1) * (1 + 2 * ofWorst) / (1 - ofWorst) / (1 + skew * (3 - 2 * ofWorst) / (2 + 2 * ofWorst));
    }
}
