using Biosweep.Learning.Models;

namespace Biosweep.Learning.Evaluation;

/// <summary>Nested selection: trials are rated and chosen on training rows alone.</summary>
public static class Selection
{
    /// <summary>Equal means of different fractions can differ in their last bits, and must still count as a tie.</summary>
    internal const double Rounding = 1e-12;

    /// <summary>Each grid point's balanced accuracy, from its predictions pooled over the inner folds.</summary>
    /// <param name="model">The model.</param>
    /// <param name="training">An outer split's training rows.</param>
    /// <param name="inner">Folds of those rows, from <see cref="Splitter.Inner"/>.</param>
    /// <param name="grid">The points to rate.</param>
    /// <param name="options">How to fit. Screening and scaling are fitted anew on each fold.</param>
    public static double[] Merits(
        Model model, TrainingSet training, IReadOnlyList<Split> inner, IReadOnlyList<GridPoint> grid, FitOptions options) =>
        Array.ConvertAll(
            Rate(model, RowSource.Of(training), inner, grid, options, new(Metric.BalancedAccuracy), (scores, _) => scores),
            rating => rating.Merit);

    /// <summary>
    /// The same by any criterion, with each fold's scores changed before they are counted, as by <see cref="Smoothing"/>. The
    /// change is also given the scored rows' positions in the training set, and may be called on several threads at once.
    /// </summary>
    internal static Rating[] Rate(
        Model model,
        RowSource rows,
        IReadOnlyList<Split> inner,
        IReadOnlyList<GridPoint> grid,
        FitOptions options,
        Criterion criterion,
        Func<Matrix, int[], Matrix> postProcess)
    {
        ArgumentOutOfRangeException.ThrowIfZero(inner.Count);
        var (byFold, tested) = (new Matrix[inner.Count][], new int[inner.Count][]);
        (rows.AreLarge ? Workers.Serial : options.Workers).For(inner.Count, fold =>
        {
            var (seeded, test) = (options with { Seed = Rng.SeedFor(options.Seed, fold) }, rows.Take(inner[fold].Test));
            var predictions = rows.Sweep(model, inner[fold].Train, test.Rows, grid, seeded);
            byFold[fold] = [.. predictions.Select(prediction => postProcess(prediction.Scores, inner[fold].Test))];
            tested[fold] = test.Labels.ToArray();
        });

        int[] labels = [.. tested.SelectMany(fold => fold)];
        return [.. grid.Select((_, point) => criterion.Rate(Matrix.Stack([.. byFold.Select(fold => fold[point])]), labels))];
    }

    /// <summary>The index of the first of the best merits, or −1 if there is none. Null stands for a trial that failed.</summary>
    public static int Choose(IReadOnlyList<double?> merits)
    {
        var (chosen, best) = (-1, double.NegativeInfinity);
        for (var i = 0; i < merits.Count; i++)
        {
            if (merits[i] is { } merit && merit > best + Rounding)
            {
                (chosen, best) = (i, merit);
            }
        }

        return chosen;
    }
}
