using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models.Trees;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>
/// ML.NET's binary trees, fitted for each class against the rest. Their outputs are combined here, because ML.NET's own
/// one-against-all calibrates without the rows' weights, which undoes class weights.
/// </summary>
internal abstract class OneAgainstAllModel : Model
{
    private protected const int MostTrees = 10_000;

    private protected static readonly Parameter Trees = Parameter.Whole("trees", "The trees for each class.", 1, MostTrees, 100);

    internal sealed override bool Standardises => true;

    /// <summary>How many trees are asked of ML.NET at a time. It may give fewer, since it drops those with no split.</summary>
    private protected abstract int TreesPerBatch { get; }

    internal sealed override double Cost(GridPoint[] points, FitSize size) =>
        points.Max(point => Trees.WholeAt(point)) * size.Classes * (3e5 + size.Train * (100 + 10 * size.Columns));

    internal sealed override Scorer Read(ModelReader reader, int columns, int classes) =>
        new Fitted(this, TreeEnsemble.Read(reader, columns, classes), classes);

    /// <summary>For each class, an ensemble for each batch. The first trees are the same however many are asked for.</summary>
    private protected abstract TreeEnsemble[][] Grow(WeightedExamples examples, GridPoint point, int trees, FitOptions options);

    /// <summary>From the sum of a class's leaves to its probability against the rest.</summary>
    private protected abstract double Probability(double sum, int trees);

    private protected sealed override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        TrainAll(training, [point], options)[0];

    private protected sealed override bool Shares(GridPoint first, GridPoint second) =>
        Parameters.All(parameter => parameter == Trees || parameter.At(first)?.Text == parameter.At(second)?.Text);

    private protected sealed override Prediction[] SweepShared(
        TrainingSet training, Matrix test, GridPoint[] points, FitOptions options) =>
        Array.ConvertAll(TrainAll(training, points, options), own => new Prediction(own.Score(test, options.Workers), null));

    private IEnumerable<TreeEnsemble> First(int trees, TreeEnsemble[] batches) =>
        batches.Select((batch, i) => batch.First(Math.Max(0, trees - i * TreesPerBatch))).Where(batch => batch.Roots.Length > 0);

    private Fitted[] TrainAll(TrainingSet training, GridPoint[] points, FitOptions options)
    {
        var examples = new WeightedExamples(training, points[0]);
        var byClass = examples.Classes > 1 ? Grow(examples, points[0], points.Max(point => Trees.WholeAt(point)), options) : [];
        return Array.ConvertAll(points, point =>
            new Fitted(this, [.. byClass.SelectMany(batches => First(Trees.WholeAt(point), batches))], examples.Classes));
    }

    private sealed class Fitted(OneAgainstAllModel model, TreeEnsemble[] ensembles, int classes) : Scorer
    {
        /// <summary>Keeps the shares defined where every class has probability 0.</summary>
        private const double Least = 1e-300;

        public override Matrix Score(Matrix rows, Workers workers)
        {
            // An ensemble's trees are all of one class, and its last node is a leaf.
            var trees = new int[classes];
            foreach (var ensemble in ensembles)
            {
                trees[ensemble.Nodes[^1].Target] += ensemble.Roots.Length;
            }

            var scores = new Matrix(rows.Rows, classes);
            TreeEnsemble.AddLeaves(ensembles, rows, scores, workers);
            for (var row = 0; row < scores.Rows; row++)
            {
                var own = scores.Row(row);
                for (var label = 0; label < classes; label++)
                {
                    own[label] = Math.Max(model.Probability(own[label], trees[label]), Least);
                }

                RowMath.Divide(own, RowMath.Sum(own));
            }

            return scores;
        }

        public override void Write(ModelWriter writer) => TreeEnsemble.Write(writer, ensembles);
    }
}
