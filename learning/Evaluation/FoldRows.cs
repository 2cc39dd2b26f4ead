using Biosweep.Learning.Models;

namespace Biosweep.Learning.Evaluation;

/// <summary>Inner folds, and where their rows come from.</summary>
/// <param name="Splits">The folds, as positions among the training rows.</param>
/// <param name="Take">Gives a new copy of the rows at some positions.</param>
internal sealed record FoldRows(IReadOnlyList<Split> Splits, Func<int[], TrainingSet> Take)
{
    /// <summary>Whether the folds are fitted one at a time, so that there is one copy of the rows.</summary>
    public bool AreLarge { get; init; }

    public static FoldRows Of(TrainingSet training, IReadOnlyList<Split> splits) => new(splits, rows => training.TakeRows(rows));
}
