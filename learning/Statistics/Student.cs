using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Biosweep.Learning.Statistics;

/// <summary>Student's t distribution. Values are rounded, since the last digits of a logarithm vary between machines.</summary>
internal static class Student
{
    /// <summary>With more degrees of freedom it is taken for the normal distribution.</summary>
    private const double MostDegrees = 1e5;

    /// <summary>The value that |t| exceeds with this probability.</summary>
    public static double Quantile(double level, double degrees) => Math.Round(
        degrees > MostDegrees ? Normal.InvCDF(0, 1, 1 - level / 2) : StudentT.InvCDF(0, 1, degrees, 1 - level / 2), 6);

    /// <summary>The two-sided p, to six digits.</summary>
    public static double P(double t, double degrees) => double.Parse(
        SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + t * t))
            .ToString("e5", CultureInfo.InvariantCulture),
        CultureInfo.InvariantCulture);
}
