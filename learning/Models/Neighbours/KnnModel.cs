using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The k nearest neighbours. One search for the largest k serves the whole grid.</summary>
internal sealed class KnnModel : Model
{
    private const int MostNeighbours = 1000;

    private static readonly Parameter K = Parameter.Whole("k", "How many of the nearest rows vote.", 1, MostNeighbours, 6);

    public override string Name => "knn";

    internal override int Version => 2;

    internal override string Summary => "The nearest training rows vote, each with the inverse of its distance.";

    internal override IReadOnlyList<Parameter> Parameters { get; } = [K];

    internal override string? CheckRows(GridPoint point, int trainingRows) => K.WholeAt(point) > trainingRows
        ? $"knn has k: {K.WholeAt(point)}, but there are only {trainingRows} training rows. Use a k of at most {trainingRows}."
        : null;

    internal override Scorer Read(ModelReader reader, int columns, int classes)
    {
        var exemplars = Exemplars.Read(reader, columns, classes);
        return new Fitted(exemplars, reader.ReadInt(1, Math.Min(exemplars.Rows.Rows, MostNeighbours)));
    }

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        new Fitted(Exemplars.Of(training), K.WholeAt(point));

    private protected override bool Shares(GridPoint first, GridPoint second) => true;

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var scores = Vote(Exemplars.Of(training), test, Array.ConvertAll(points, point => K.WholeAt(point)), options.Workers);
        return Array.ConvertAll(scores, own => new Prediction(own, null));
    }

    private static Matrix[] Vote(Exemplars exemplars, Matrix rows, int[] ks, Workers workers)
    {
        var scores = Array.ConvertAll(ks, _ => new Matrix(rows.Rows, exemplars.Classes));
        exemplars.Search.Find(exemplars.Scale.Apply(rows), ks.Max(), workers, (row, nearest) =>
        {
            for (var i = 0; i < ks.Length; i++)
            {
                Vote(nearest[..ks[i]], exemplars.Labels, scores[i].Row(row));
            }
        });
        return scores;
    }

    private static void Vote(ReadOnlySpan<Neighbour> nearest, int[] labels, Span<double> scores)
    {
        var coincides = nearest[0].SquaredDistance == 0;
        foreach (var (squaredDistance, row) in nearest)
        {
            scores[labels[row]] += !coincides ? 1 / Math.Sqrt(squaredDistance) : squaredDistance == 0 ? 1 : 0;
        }

        RowMath.Divide(scores, RowMath.Sum(scores));
    }

    private sealed class Fitted(Exemplars exemplars, int k) : Scorer
    {
        public override Matrix Score(Matrix rows, Workers workers) => Vote(exemplars, rows, [k], workers)[0];

        public override void Write(ModelWriter writer)
        {
            exemplars.Write(writer);
            writer.Write([k]);
        }
    }
}
