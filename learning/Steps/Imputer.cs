using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>
/// Fills each blank, which is NaN, with the mean of the training rows that have a value, or with 0 if none has.
/// </summary>
internal sealed class Imputer(double[] means) : Step
{
    public static Imputer Fit(Matrix rows)
    {
        var (sums, counts) = (new double[rows.Columns], new int[rows.Columns]);
        for (var i = 0; i < rows.Values.Length; i++)
        {
            if (!double.IsNaN(rows.Values[i]))
            {
                sums[i % rows.Columns] += rows.Values[i];
                counts[i % rows.Columns]++;
            }
        }

        return new([.. sums.Zip(counts, (sum, count) => sum / Math.Max(count, 1))]);
    }

    public override Matrix Apply(Matrix rows, bool mayOverwrite = false)
    {
        var filled = mayOverwrite || !rows.Values.Contains(double.NaN)
            ? rows
            : rows.Copy();
        for (var i = 0; i < filled.Values.Length; i++)
        {
            if (double.IsNaN(filled.Values[i]))
            {
                filled.Values[i] = means[i % rows.Columns];
            }
        }

        return filled;
    }

    /// <summary>Writes nothing: a saved model computes its features from a signal, and those have no blanks.</summary>
    public override void Write(ModelWriter writer)
    {
    }
}
