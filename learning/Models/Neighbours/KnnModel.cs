using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The k nearest neighbours. One search for the largest k serves the whole grid.</summary>
internal sealed class KnnModel : Model
{
    private const int MostNeighbours = 1000;

    private static readonly Parameter K = Parameter.Whole("k", "How many of the nearest rows vote.", 1, MostNeighbours, 6);

    public override string Name => "knn";

    internal override int Version => 2;

    internal override string Summary => "The nearest training rows vote, each with the inverse of its distance.";

    internal override string MethodsPhrase => "distance-weighted k-nearest neighbours on standardised features";

    internal override string Disclosure => Discloses("the features of its training rows");

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [K];

    internal override string? CheckRows(GridPoint point, int trainingRows) => K.WholeAt(point) > trainingRows
        ? $"knn has k: {K.WholeAt(point)}, but there are only {trainingRows} training rows. Use a k of at most {trainingRows}."
        : null;

    internal override double Cost(GridPoint[] points, FitSize size) =>
        NeighbourSearch.Cost(size) + 50 * size.Test * points.Max(point => K.WholeAt(point));

    internal override Scorer Read(ModelReader reader, int columns, int classes)
    {
        var stored = StoredRows.Read(reader, columns, classes);
        return new Fitted(stored, reader.ReadInt(1, Math.Min(stored.Rows.Rows, MostNeighbours)));
    }

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        new Fitted(StoredRows.Of(training), K.WholeAt(point));

    private protected override bool Shares(GridPoint first, GridPoint second) => true;

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var stored = StoredRows.Of(training) with { Search = NeighbourSearch.Over(training.Rows, test.Rows) };
        var scores = Vote(stored, test, Array.ConvertAll(points, point => K.WholeAt(point)), options.Workers);
        return Array.ConvertAll(scores, own => new Prediction(own, null));
    }

    private static Matrix[] Vote(StoredRows stored, Matrix rows, int[] ks, Workers workers)
    {
        var scores = Array.ConvertAll(ks, _ => new Matrix(rows.Rows, stored.Classes));
        stored.Search.Find(rows, ks.Max(), workers, (row, nearest) =>
        {
            for (var i = 0; i < ks.Length; i++)
            {
                Vote(nearest[..ks[i]], stored.Labels, scores[i].Row(row));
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

    private sealed class Fitted(StoredRows stored, int k) : Scorer
    {
        public override Matrix Score(Matrix rows, Workers workers) => Vote(stored, rows, [k], workers)[0];

        public override void Write(ModelWriter writer)
        {
            stored.Write(writer);
            writer.Write([k]);
        }
    }
}
