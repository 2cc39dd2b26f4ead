using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>How a column's values move from one row to the next. Steps to or from a missing value do not count.</summary>
/// <param name="Steps">All the steps.</param>
/// <param name="Rises">Those upwards.</param>
/// <param name="Falls">Those downwards.</param>
/// <param name="Usual">The median of the first rises.</param>
/// <param name="Steady">The rises of about that size.</param>
/// <param name="IsWhole">Whether every value is a whole number.</param>
internal readonly record struct StepCounts(int Steps, int Rises, int Falls, double Usual, int Steady, bool IsWhole)
{
    // After so many falls the column is clearly not time, so counting stops early.
    private const int EnoughFalls = 1024;

    public static StepCounts Of(ValueRange values)
    {
        var usual = UsualRise(values);
        var (steps, rises, falls, steady, whole) = (0, 0, 0, 0, true);
        var previous = values.FirstOrDefault();
        for (var i = 1; i < values.Length && !(falls > EnoughFalls && 4L * falls > steps); i++)
        {
            var value = values[i];
            (var step, previous) = (value - previous, value);
            if (!double.IsNaN(step))
            {
                steps++;
                rises += step > 0 ? 1 : 0;
                falls += step < 0 ? 1 : 0;
                steady += Math.Abs(step - usual) <= usual / 100 ? 1 : 0;
                whole &= double.IsInteger(value);
            }
        }

        return new(steps, rises, falls, usual, steady, whole);
    }

    private static double UsualRise(ValueRange values)
    {
        Span<double> rises = stackalloc double[31];
        var count = 0;
        for (var i = 1; i < values.Length && count < rises.Length; i++)
        {
            rises[count] = values[i] - values[i - 1];
            count += rises[count] > 0 ? 1 : 0;
        }

        rises[..count].Sort();
        return count > 0 ? rises[count / 2] : double.NaN;
    }
}
