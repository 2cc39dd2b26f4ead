using Biosweep.Learning.Statistics;

namespace Biosweep.Learning.Evaluation;

/// <summary>
/// How far one result lies above another. Each subject is left out of both at once, so the luck of who was tested cancels. For
/// the accuracy of subjects with equally many rows, this is Student's paired t-test.
/// </summary>
/// <param name="Value">The second result less the first.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Subjects">How many subjects of equal weight it rests on.</param>
internal sealed record PairedDifference(double Value, double Error, double Subjects)
{
    public const double Level = 0.05;

    /// <summary>
    /// Two-sided. Where every subject differs by the same amount there is no spread to go by, and it is the sign test's.
    /// </summary>
    public double P => Math.Abs(Value) <= Selection.Rounding ? 1
        : HasSpread ? Student.P(Value / Error, Degrees)
        : Math.Min(1, Math.ScaleB(2, -(int)Math.Min(Subjects + 1e-9, 1000)));

    private bool HasSpread => Error > Selection.Rounding;

    private double Degrees => Math.Max(Subjects - 1, 1);

    /// <summary>The two may have been tested on different rows, but must number the subjects alike.</summary>
    public static PairedDifference Of(Influence first, Influence second)
    {
        var shifts = new Dictionary<int, double>();
        for (var i = 0; i < second.Subjects.Length; i++)
        {
            shifts[second.Subjects[i]] = second.Shifts[i];
        }

        for (var i = 0; i < first.Subjects.Length; i++)
        {
            shifts[first.Subjects[i]] = shifts.GetValueOrDefault(first.Subjects[i]) - first.Shifts[i];
        }

        return new(
            second.Value - first.Value,
            Math.Sqrt(Jackknife.Variance(shifts.Values)),
            Math.Min(first.EffectiveSubjects, second.EffectiveSubjects));
    }

    /// <summary>The interval that misses the truth with this probability.</summary>
    public Interval Interval(double level = Level)
    {
        // With no spread, the share of people who could differ wholly without one of them having been tested.
        var normal = Student.Quantile(level, double.PositiveInfinity);
        var reach = HasSpread ? Student.Quantile(level, Degrees) * Error : normal * normal / (Subjects + normal * normal);
        return new(Math.Max(Value - reach, -1), Math.Min(Value + reach, 1));
    }
}
