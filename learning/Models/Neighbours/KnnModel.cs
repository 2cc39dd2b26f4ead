namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The k nearest neighbours. One search for the largest k serves the whole grid.</summary>
internal sealed class KnnModel : Model
{
    private const int MostNeighbours = 1000;

    private static readonly Parameter K = Parameter.Whole("k", "How many of the nearest training rows vote.", 1, MostNeighbours, 6);

    public override string Name => "knn";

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

    private sealed class Fitted(Exemplars exemplars, int k) : Scorer
    {
        public override Matrix Score(Matrix rows, Workers workers)
        {
            rows = exemplars.Scale.Apply(rows);
            var scores = new Matrix(rows.Rows, exemplars.Classes);
            for (var i = 0; i < rows.Rows; i++)
            {
                var nearest = Enumerable.Range(0, exemplars.Rows.Rows)
                    .Select(j => (Row: j, Distance: Math.Sqrt(Enumerable.Range(0, rows.Columns).Sum(c => Math.Pow(rows[i, c] - exemplars.Rows[j, c], 2)))))
                    .OrderBy(n => n.Distance).Take(k).ToArray();
                var weights = nearest.Select(n => nearest[0].Distance > 0 ? 1 / n.Distance : n.Distance == 0 ? 1 : 0).ToArray();
                for (var j = 0; j < k; j++)
                {
                    scores.Row(i)[exemplars.Labels[nearest[j].Row]] += weights[j] / weights.Sum();
                }
            }

            return scores;
        }

        public override void Write(ModelWriter writer)
        {
            exemplars.Write(writer);
            writer.Write([k]);
        }
    }
}
