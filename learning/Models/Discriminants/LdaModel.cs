using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Discriminants;

/// <summary>Linear discriminant analysis. The classes' means and covariances are taken once for the whole grid.</summary>
internal sealed class LdaModel : Model, IScatterModel
{
    /// <summary>Each covariance matrix then takes 128 MiB.</summary>
    private const int MostColumns = 4096;

    /// <summary>The least that is added to each variance, so that a singular covariance can still be inverted.</summary>
    private const double LeastRidge = 1e-10;

    private static readonly Parameter Shrinkage = Parameter.Real(
        "shrinkage", "How far each class's covariance is drawn towards its mean variance times the identity.", 0, 1, 0.001);

    private static readonly Parameter Weights = ClassWeights.Parameter with
    {
        Summary = "The priors: the classes' shares of the training rows, or equal with balanced.",
        Words = ["none", "balanced"],
        TakesMap = false,
    };

    public override string Name => "lda";

    internal override string Summary => "Linear discriminant analysis: a Gaussian for each class, all with one covariance.";

    internal override string MethodsPhrase => "linear discriminant analysis with a shrunk covariance on standardised features";

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Shrinkage, Weights];

    public IReadOnlyList<Prediction> Sweep(ClassScatter training, Matrix test, IReadOnlyList<GridPoint> grid, FitOptions options)
    {
        var (classes, columns, scale) = (training.Counts.Length, training.Means.Columns, training.Scale());
        var present = Array.FindAll(Indexes.UpTo(classes), label => training.Counts[label] > 0);
        var pipeline = new Pipeline(new(columns, Indexes.UpTo(columns)), new(classes, present), scale);
        test = pipeline.Apply(test, options.OwnsRows);
        return Array.ConvertAll(Predict(new(training, present, scale), test, [.. grid], options.Workers), pipeline.ApplyTo);
    }

    internal override double Cost(GridPoint[] points, FitSize size) =>
        size.Train * size.Columns * (2 + size.Columns / 16)
        + points.Length * (Math.Pow(size.Columns, 3) / 6 + size.Test * size.Classes * (5 + size.Columns / 8));

    internal override Scorer Read(ModelReader reader, int columns, int classes) => LinearScorer.Read(reader, columns, classes);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        Solve(Measure(training, options.Workers), point, options.Workers);

    private protected override bool Shares(GridPoint first, GridPoint second) => true;

    private protected override Prediction[] SweepShared(
        TrainingSet training, Matrix test, GridPoint[] points, FitOptions options) =>
        Predict(Measure(training, options.Workers), test, points, options.Workers);

    private static Prediction[] Predict(ClassMoments moments, Matrix test, GridPoint[] points, Workers workers) =>
        Array.ConvertAll(points, point => new Prediction(Solve(moments, point, workers).Score(test, workers), null));

    private static ClassMoments Measure(TrainingSet training, Workers workers) => training.Rows.Columns <= MostColumns
        ? new(training, workers)
        : throw new ArgumentException($"lda takes at most {MostColumns} columns, but there are {training.Rows.Columns}. "
            + "Use fewer features or channels, or use logistic.");

    private static LinearScorer Solve(ClassMoments moments, GridPoint point, Workers workers)
    {
        var (balanced, shrinkage) = (Weights.At(point)!.Word == "balanced", Shrinkage.NumberAt(point));
        var (classes, columns) = (moments.Means.Rows, moments.Means.Columns);

        // Shrinking is linear, so shrinking the average of the classes' covariances equals averaging the shrunk ones.
        var (covariance, meanVariance) = (moments.Covariance(balanced), 0.0);
        var shrunk = new Matrix(columns, columns);
        for (var i = 0; i < columns; i++)
        {
            Elementwise.AddScaled(shrunk.Row(i)[..(i + 1)], covariance.Row(i), 1 - shrinkage);
            meanVariance += covariance[i, i] / columns;
        }

        var factor = new Cholesky(shrunk, Math.Max(shrinkage * meanVariance, LeastRidge * Math.Max(meanVariance, 1)), workers);
        var weights = new Matrix(classes, columns + 1);
        for (var label = 0; label < classes; label++)
        {
            Span<double> mean = moments.Means.Row(label), slopes = weights.Row(label)[..columns];
            mean.CopyTo(slopes);
            factor.Solve(slopes);
            var logPrior = balanced ? 0 : Exponential.Log(moments.Shares[label]);
            weights.Row(label)[columns] = logPrior - RowMath.Dot(slopes, mean) / 2 - RowMath.Dot(slopes, moments.Origin);
        }

        return new(weights);
    }
}
