namespace Biosweep.Learning.Statistics;

/// <summary>The variance of a figure, from how it moves as each subject is left out.</summary>
/// <param name="Value">The variance.</param>
/// <param name="Degrees">Satterthwaite's degrees of freedom, which are few where a few subjects make most of it.</param>
internal sealed record JackknifeVariance(double Value, double Degrees)
{
    public static JackknifeVariance Of(ReadOnlySpan<double> shifts)
    {
        var (count, mean, squares, fourths) = (shifts.Length, 0.0, 0.0, 0.0);
        foreach (var shift in shifts)
        {
            mean += shift / count;
        }

        foreach (var shift in shifts)
        {
            var square = (shift - mean) * (shift - mean);
            (squares, fourths) = (squares + square, fourths + square * square);
        }

        var spread = fourths - squares * squares / count;
        return new(squares * (count - 1) / count, spread > 0 ? 2 * squares * squares / spread : double.PositiveInfinity);
    }
}
