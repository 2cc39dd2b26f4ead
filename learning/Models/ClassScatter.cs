using Biosweep.Learning.Kernels;
using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Models;

/// <summary>
/// The count, mean and scatter matrix of each class among some rows. Those of disjoint rows add up, so splits can share them.
/// Means are measured from a first row, and so a constant column has exactly its value and no scatter.
/// </summary>
internal sealed class ClassScatter
{
    /// <summary>So many centred rows stay in the cache while their products are summed.</summary>
    private const int BlockRows = 48;

    private ClassScatter(int classes, int columns) =>
        (Counts, Means, Scatters) = (new int[classes], new(classes, columns), new Matrix?[classes]);

    public int[] Counts { get; }

    public Matrix Means { get; }

    /// <summary>Each is padded, and only its lower triangle holds. Null for a class with no row.</summary>
    public Matrix?[] Scatters { get; }

    /// <exception cref="ArgumentException">A value is not finite.</exception>
    public static ClassScatter Of(TrainingSet training)
    {
        Step.RequireFinite(training.Rows);
        var whole = new ClassScatter(training.Classes.Count, training.Rows.Columns);
        foreach (var (label, rows) in Indexes.ByGroup(training.Labels.Span, training.Classes.Count).Index())
        {
            whole.Set(label, training.Rows.TakeRows(rows), Array.ConvertAll(rows, _ => 1));
        }

        return whole;
    }

    /// <summary>Of all the parts' rows: the scatter of their means, and that within each.</summary>
    public static ClassScatter Sum(IReadOnlyList<ClassScatter> parts)
    {
        var whole = new ClassScatter(parts[0].Means.Rows, parts[0].Means.Columns);
        for (var label = 0; label < whole.Counts.Length; label++)
        {
            var own = parts.Where(part => part.Counts[label] > 0).ToArray();
            var means = new Matrix(own.Length, whole.Means.Columns);
            for (var i = 0; i < own.Length; i++)
            {
                own[i].Means.Row(label).CopyTo(means.Row(i));
            }

            whole.Set(label, means, Array.ConvertAll(own, part => part.Counts[label]));
            Array.ForEach(own, part => RowMath.Add(whole.Scatters[label]!.Values, part.Scatters[label]!.Values));
        }

        return whole;
    }

    /// <summary>The standardiser of the same rows.</summary>
    public Standardiser Scale()
    {
        var present = Array.FindAll(Indexes.UpTo(Counts.Length), label => Counts[label] > 0);
        var between = new ClassScatter(1, Means.Columns);
        between.Set(0, Means.TakeRows(present), Indexes.Pick(Counts, present));
        var squares = Array.ConvertAll(
            Indexes.UpTo(Means.Columns), j => between.Scatters[0]![j, j] + present.Sum(label => Scatters[label]![j, j]));
        return Standardiser.Of(between.Means.Values.ToArray(), squares, between.Counts[0]);
    }

    /// <summary>Sets a class from points that each stand for so many rows.</summary>
    private void Set(int label, Matrix points, int[] counts)
    {
        if ((Counts[label] = counts.Sum()) == 0)
        {
            return;
        }

        var (width, gaps) = (MatrixProduct.Padded(points.Columns), new double[points.Columns]);
        var mean = Means.Row(label);
        for (var i = 0; i < points.Rows; i++)
        {
            Elementwise.Subtract(points.Row(i), points.Row(0), gaps);
            Elementwise.AddScaled(mean, gaps, counts[i]);
        }

        RowMath.Divide(mean, Counts[label]);
        RowMath.Add(mean, points.Row(0));
        Matrix scatter = Scatters[label] = new(width, width), block = new(BlockRows, width);
        for (var first = 0; first < points.Rows; first += BlockRows)
        {
            var count = Math.Min(BlockRows, points.Rows - first);
            block.Values.Clear();
            for (var i = 0; i < count; i++)
            {
                Elementwise.Subtract(points.Row(first + i), mean, gaps);
                Elementwise.AddScaled(block.Row(i)[..gaps.Length], gaps, Math.Sqrt(counts[first + i]));
            }

            MatrixProduct.AddGram(block, count, scatter);
        }
    }
}

/// <summary>A model that needs nothing of its training rows but their <see cref="ClassScatter"/>.</summary>
internal interface IScatterModel
{
    /// <summary>What <see cref="Model.Sweep"/> gives for those rows with no screening, but for rounding.</summary>
    IReadOnlyList<Prediction> Sweep(ClassScatter training, Matrix test, IReadOnlyList<GridPoint> grid, FitOptions options);
}
