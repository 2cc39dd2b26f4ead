using Biosweep.Learning.Kernels;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models.Discriminants;

/// <summary>Each class's mean, and the average of the classes' population covariances.</summary>
internal sealed class ClassMoments
{
    /// <summary>So many centred rows stay in the cache while their products are summed.</summary>
    private const int BlockRows = 48;

    private readonly Matrix _byShares;
    private readonly Matrix _byEqualShares;

    public ClassMoments(TrainingSet training, Workers workers)
    {
        var (table, byClass) = (training.Rows, Indexes.ByGroup(training.Labels.Span, training.Classes.Count));
        var width = MatrixProduct.Padded(table.Columns);
        (_byShares, _byEqualShares, Means) = (new(width, width), new(width, width), new(byClass.Length, table.Columns));
        (Origin, Shares) = (table.Row(0).ToArray(), Array.ConvertAll(byClass, rows => (double)rows.Length / table.Rows));

        Matrix scatter = new(width, width), block = new(BlockRows, width);
        for (var label = 0; label < byClass.Length; label++)
        {
            var rows = byClass[label];
            var centre = SetMean(table, rows, Means.Row(label));
            scatter.Values.Clear();
            workers.InSequence((rows.Length + BlockRows - 1) / BlockRows, BlockRows * (width * width / 16.0), (from, to) =>
                AddScatter(table, rows[(from * BlockRows)..Math.Min(to * BlockRows, rows.Length)], centre, block, scatter));
            Elementwise.AddScaled(_byShares.Values, scatter.Values, 1.0 / table.Rows);
            Elementwise.AddScaled(_byEqualShares.Values, scatter.Values, 1.0 / rows.Length / byClass.Length);
        }
    }

    /// <summary>Those of the classes that are present, as they would be measured on the standardised rows.</summary>
    public ClassMoments(ClassScatter training, int[] present, Standardiser scale)
    {
        var (columns, deviations, rows) = (training.Means.Columns, scale.Deviations, (double)training.Counts.Sum());
        var width = MatrixProduct.Padded(columns);
        (_byShares, _byEqualShares) = (new(width, width), new(width, width));
        Means = scale.Apply(training.Means.TakeRows(present));
        (Origin, Shares) = (new double[columns], Array.ConvertAll(present, label => training.Counts[label] / rows));
        foreach (var label in present)
        {
            var scatter = training.Scatters[label]!.Values;
            Elementwise.AddScaled(_byShares.Values, scatter, 1 / rows);
            Elementwise.AddScaled(_byEqualShares.Values, scatter, 1.0 / training.Counts[label] / present.Length);
        }

        for (var i = 0; i < columns; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                _byShares.Row(i)[j] /= deviations[i] * deviations[j];
                _byEqualShares.Row(i)[j] /= deviations[i] * deviations[j];
            }
        }
    }

    /// <summary>A point from which a constant column is exactly 0, whatever its value, such as the first training row.</summary>
    public double[] Origin { get; }

    /// <summary>A row for each class, less the <see cref="Origin"/>.</summary>
    public Matrix Means { get; }

    /// <summary>Each class's share of the rows.</summary>
    public double[] Shares { get; }

    /// <summary>The classes count by their shares, or equally. The matrix is padded, and only its lower triangle holds.</summary>
    public Matrix Covariance(bool balanced) => balanced ? _byEqualShares : _byShares;

    private static void AddScatter(Matrix table, int[] rows, double[] centre, Matrix block, Matrix scatter)
    {
        for (var first = 0; first < rows.Length; first += BlockRows)
        {
            var count = Math.Min(BlockRows, rows.Length - first);
            for (var i = 0; i < count; i++)
            {
                Elementwise.Subtract(table.Row(rows[first + i]), centre, block.Row(i));
            }

            MatrixProduct.AddGram(block, count, scatter);
        }
    }

    /// <summary>Sets the rows' mean less the origin, and gives the mean itself.</summary>
    private double[] SetMean(Matrix table, int[] rows, Span<double> mean)
    {
        var gaps = new double[mean.Length];
        foreach (var row in rows)
        {
            Elementwise.Subtract(table.Row(row), Origin, gaps);
            RowMath.Add(mean, gaps);
        }

        RowMath.Divide(mean, rows.Length);
        double[] centre = [.. Origin];
        RowMath.Add(centre, mean);
        return centre;
    }
}
