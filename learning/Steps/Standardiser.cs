using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>Centres each column on the training rows' mean and divides it by their population deviation.</summary>
internal sealed class Standardiser(double[] means, double[] deviations) : Step
{
    /// <summary>Values are held within this many deviations, so that distances stay finite even as floats.</summary>
    public const double Furthest = 1e15;

    public static Standardiser Fit(Matrix rows)
    {
        var (means, deviations) = (new double[rows.Columns], new double[rows.Columns]);
        for (var i = 0; i < rows.Rows; i++)
        {
            var row = rows.Row(i);
            for (var j = 0; j < means.Length; j++)
            {
                means[j] += row[j];
            }
        }

        for (var j = 0; j < means.Length; j++)
        {
            means[j] /= rows.Rows;
        }

        for (var i = 0; i < rows.Rows; i++)
        {
            var row = rows.Row(i);
            for (var j = 0; j < means.Length; j++)
            {
                deviations[j] += (row[j] - means[j]) * (row[j] - means[j]);
            }
        }

        for (var j = 0; j < means.Length; j++)
        {
            // A constant column's mean is rounded, so its deviation may be tiny and not 0. It is left unscaled.
            var deviation = Math.Sqrt(deviations[j] / rows.Rows);
            deviations[j] = deviation > Math.Abs(means[j]) * rows.Rows * 2.3e-16 ? deviation : 1;
        }

        return new(means, deviations);
    }

    public static Standardiser Read(ModelReader reader, int columns) => new(
        reader.ReadDoubles(columns, double.MinValue, double.MaxValue),
        reader.ReadDoubles(columns, double.Epsilon, double.MaxValue));

    public override Matrix Apply(Matrix rows)
    {
        var scaled = new Matrix(rows.Rows, rows.Columns, GC.AllocateUninitializedArray<double>(rows.Values.Length));
        for (var i = 0; i < rows.Rows; i++)
        {
            Span<double> from = rows.Row(i), to = scaled.Row(i);
            for (var j = 0; j < means.Length; j++)
            {
                var value = (from[j] - means[j]) / deviations[j];
                to[j] = Math.Abs(value) <= Furthest ? value : Math.CopySign(Furthest, value);
            }
        }

        return scaled;
    }

    public override void Write(ModelWriter writer)
    {
        writer.Write(means);
        writer.Write(deviations);
    }
}
