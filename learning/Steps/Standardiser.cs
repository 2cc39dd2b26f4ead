using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Steps;

/// <summary>Centres each column on the training rows' mean and divides it by their population deviation.</summary>
internal sealed class Standardiser(double[] means, double[] deviations) : Step
{
    /// <summary>Values are held within this many deviations, so that distances stay finite even as floats.</summary>
    public const double Furthest = 1e15;

    public static Standardiser Fit(Matrix rows) => Fit(rows, Indexes.UpTo(rows.Rows));

    /// <summary>Standardises each group of rows by its own means and deviations, in place.</summary>
    /// <param name="table">Finite rows.</param>
    /// <param name="groups">Each row's group, as a number from 0. Numbers may be skipped.</param>
    /// <param name="workers">The cores to use.</param>
    public static void WithinGroups(Matrix table, ReadOnlySpan<int> groups, Workers workers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(groups.Length, table.Rows);
        RequireFinite(table);
        var members = Indexes.ByGroup(groups);
        workers.InBatches(members.Length, 2.0 * table.Values.Length / Math.Max(members.Length, 1), (from, to) =>
        {
            foreach (var rows in members.AsSpan(from..to))
            {
                var scale = Fit(table, rows);
                foreach (var row in rows)
                {
                    scale.Apply(table.Row(row), table.Row(row));
                }
            }
        });
    }

    public static Standardiser Read(ModelReader reader, int columns) => new(
        reader.ReadDoubles(columns, double.MinValue, double.MaxValue),
        reader.ReadDoubles(columns, double.Epsilon, double.MaxValue));

    public override Matrix Apply(Matrix rows)
    {
        var scaled = new Matrix(rows.Rows, rows.Columns, GC.AllocateUninitializedArray<double>(rows.Values.Length));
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

    private static Standardiser Fit(Matrix table, int[] rows)
    {
        var (means, deviations) = (new double[table.Columns], new double[table.Columns]);
        foreach (var row in rows)
        {
            RowMath.Add(means, table.Row(row));
        }

        RowMath.Divide(means, rows.Length);
        foreach (var row in rows)
        {
            Elementwise.AddSquaredGaps(deviations, table.Row(row), means);
        }

        for (var j = 0; j < means.Length; j++)
        {
            // A constant column's mean is rounded, so its deviation may be tiny and not 0. It is left unscaled.
            var deviation = Math.Sqrt(deviations[j] / rows.Length);
            deviations[j] = deviation > Math.Abs(means[j]) * rows.Length * 2.3e-16 ? deviation : 1;
        }

        return new(means, deviations);
    }

    private void Apply(ReadOnlySpan<double> row, Span<double> scaled) =>
        Elementwise.Standardise(row, means, deviations, Furthest, scaled);
}
