namespace Biosweep.Learning.Models;

/// <summary>Where the rows of a fit come from, so that no more is copied than it needs.</summary>
/// <param name="Take">Gives a new copy of the rows at some positions.</param>
internal sealed record RowSource(Func<int[], TrainingSet> Take)
{
    /// <summary>Whether folds are fitted one at a time, so that there is one copy of the rows.</summary>
    public bool AreLarge { get; init; }

    /// <summary>If given, an <see cref="IScatterModel"/> is fitted from this, and its training rows are not taken.</summary>
    public Func<int[], ClassScatter>? Scatter { get; init; }

    /// <summary>Takes back a copy that nothing uses any more, so that the next can reuse its memory.</summary>
    public Action<Matrix>? Return { get; init; }

    /// <summary>Fits a grid on the rows at some positions, and scores a copy of others, which it uses up.</summary>
    public IReadOnlyList<Prediction> Sweep(
        Model model, int[] train, Matrix test, IReadOnlyList<GridPoint> grid, FitOptions options)
    {
        IReadOnlyList<Prediction> predictions;
        if (Scatter is not null && model is IScatterModel shared)
        {
            predictions = shared.Sweep(Scatter(train), test, grid, options with { OwnsRows = true });
        }
        else
        {
            var training = Take(train);
            predictions = model.Sweep(training, test, grid, options with { OwnsRows = true });
            Return?.Invoke(training.Rows);
        }

        Return?.Invoke(test);
        return predictions;
    }

    public static RowSource Of(TrainingSet training) => new(rows => training.TakeRows(rows));
}
