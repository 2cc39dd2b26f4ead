using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>Centres each column on the training rows' mean and divides it by their population deviation.</summary>
internal sealed class Standardiser(double[] means, double[] deviations) : Step
{
    /// <summary>Values are held within this many deviations, so that distances stay finite even as floats.</summary>
    public const double Furthest = 1e15;

    public double[] Deviations => deviations;

    public static Standardiser Fit(Matrix rows)
    {
        var (means, squares) = (new double[rows.Columns], new double[rows.Columns]);
        for (var row = 0; row < rows.Rows; row++)
        {
            RowMath.Add(means, rows.Row(row));
        }

        RowMath.Divide(means, rows.Rows);
        for (var row = 0; row < rows.Rows; row++)
        {
            Elementwise.AddSquaredGaps(squares, rows.Row(row), means);
        }

        return Of(means, squares, rows.Rows);
    }

    /// <summary>From so many rows' means, and the sums of their squared gaps from those.</summary>
    public static Standardiser Of(double[] means, double[] squares, int rows)
    {
        var deviations = new double[means.Length];
        for (var j = 0; j < means.Length; j++)
        {
            // A constant column's mean is rounded, so its deviation may be tiny and not 0. It is left unscaled.
            var deviation = Math.Sqrt(squares[j] / rows);
            deviations[j] = deviation > Math.Abs(means[j]) * rows * 2.3e-16 ? deviation : 1;
        }

        return new(means, deviations);
    }

    public static Standardiser Read(ModelReader reader, int columns) => new(
        reader.ReadDoubles(columns, double.MinValue, double.MaxValue),
        reader.ReadDoubles(columns, double.Epsilon, double.MaxValue));

    public override Matrix Apply(Matrix rows, bool mayOverwrite = false)
    {
        var scaled = mayOverwrite ? rows
            : new(rows.Rows, rows.Columns, GC.AllocateUninitializedArray<double>(rows.Values.Length));
        for (var i = 0; i < rows.Rows; i++)
        {
            Apply(rows.Row(i), scaled.Row(i));
        }

        return scaled;
    }

    public override void Write(ModelWriter writer)
    {
        writer.Write(means);
        writer.Write(deviations);
    }

    public void Apply(ReadOnlySpan<double> row, Span<double> scaled) =>
        Elementwise.Standardise(row, means, deviations, Furthest, scaled);
}
