using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;

namespace Biosweep.Studies.Planning;

/// <summary>
/// The rows whose role does not follow from their side of a split. Missed and extra beats are tested but never train, and with
/// <see cref="Study.Adapt"/> a test recording's first beats train. In any other study nothing here changes a split.
/// </summary>
internal sealed class RowRoles(Study study, SweepRows rows)
{
    private readonly int[] _extra = study.ScoresDetection ? rows.OfKinds(kind => kind.IsExtra) : [];

    /// <summary>Whether the study has such rows.</summary>
    public bool Apply => study.ScoresDetection || study.Adapt is not null;

    /// <summary>An outer split, given the sides that its rule makes of the rows that have a class.</summary>
    public SweepSplit Outer(string name, int[] train, int[] test)
    {
        if (!Apply)
        {
            return new(name, RowSet.Of(train), RowSet.Of(test));
        }

        var recordings = test.Select(row => rows[row].Recording).ToHashSet();
        var tested = Indexes.Merge(test, Indexes.Where(_extra, row => recordings.Contains(rows[row].Recording)));
        return new(name, RowSet.Of(train), RowSet.Of(Indexes.Where(tested, row => !Adapts(row))))
        {
            Adapt = study.Adapt is null ? null : RowSet.Of(Indexes.Where(test, Adapts)),
        };
    }

    /// <summary>
    /// The same for inner folds, whose rows are positions in <paramref name="train"/>. They have no extra beats, which have no
    /// class to be dealt by. A fold that is left with an empty side is dropped.
    /// </summary>
    public IReadOnlyList<Split> Inner(IReadOnlyList<Split> folds, int[] train) => !Apply ? folds :
    [
        .. from fold in folds
           let fitted = Indexes.Merge(fold.Train, Indexes.Where(fold.Test, at => Adapts(train[at])))
           let own = new Split(
               fold.Name,
               Indexes.Where(fitted, at => rows[train[at]].IsComplete),
               Indexes.Where(fold.Test, at => !Adapts(train[at])))
           where own is { Train.Length: > 0, Test.Length: > 0 }
           select own,
    ];

    /// <summary>The rows that a split's models learn from.</summary>
    public int[] Fitted(SweepSplit split) => Complete(Indexes.Merge(split.Train.ToArray(), split.Adapt?.ToArray() ?? []));

    /// <summary>Those of some rows that a model can learn from.</summary>
    public int[] Complete(int[] chosen) => study.ScoresDetection ? Indexes.Where(chosen, row => rows[row].IsComplete) : chosen;

    /// <summary>The scores of some rows, with none for those that were missed.</summary>
    public Matrix WithoutMissed(Matrix scores, int[] scored)
    {
        var missed = study.ScoresDetection ? Indexes.Where(Indexes.UpTo(scored.Length), at => rows[scored[at]].IsMissed) : [];
        if (missed.Length == 0)
        {
            return scores;
        }

        var kept = scores.Copy();
        foreach (var at in missed)
        {
            kept.Row(at).Fill(ConfusionMatrix.NoScore);
        }

        return kept;
    }

    /// <summary>Why a split cannot be run with these roles, or null. Its inner folds are null if none are needed.</summary>
    public string? Fault(SweepSplit split, IReadOnlyList<Split>? inner) =>
        !Apply ? null
        : Array.TrueForAll(split.Test.ToArray(), row => rows[row].IsExtra)
            ? $"No test recording of {split.Name} has a beat after the seconds of 'adapt'. Lower it."
        : Fitted(split).Length == 0
            ? $"No annotated beat was detected in the training recordings of {split.Name}. Check their channel and rate."
        : inner is []
            ? $"The training recordings of {split.Name} leave inner folds no detected beats to train or test on. "
                + "Lower 'adapt', add recordings, or set `select: none`."
        : null;

    private bool Adapts(int row) => rows[row].Origin.Seconds < study.Signal.Start + study.Adapt;
}
