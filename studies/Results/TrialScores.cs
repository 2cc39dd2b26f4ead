using Biosweep.Learning;
using Biosweep.Signals.Numerics;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>
/// A trial's score for each class of each test row. The splits' lie one after another, so they need no joining.
/// </summary>
internal sealed class TrialScores
{
    private readonly int[] _starts;

    /// <summary>Room for the scores of a task, which mean nothing until each split's are written.</summary>
    public TrialScores(SweepTask task)
    {
        _starts = new int[task.Splits.Count + 1];
        for (var split = 0; split < task.Splits.Count; split++)
        {
            _starts[split + 1] = checked(_starts[split] + (task.Splits[split].Test.Count() * task.Classes.Count));
        }

        All = new(_starts[^1] / task.Classes.Count, task.Classes.Count, HugePages.Allocate<double>(_starts[^1]));
    }

    public Matrix All { get; }

    public Span<double> this[int split] => All.Values.AsSpan(_starts[split].._starts[split + 1]);

    /// <summary>Each split's scores from the trial that is given for it.</summary>
    public static Matrix Join(TrialScores[] bySplit)
    {
        if (Array.TrueForAll(bySplit, trial => trial == bySplit[0]))
        {
            return bySplit[0].All;
        }

        var (values, classes) = (new double[bySplit.Select((trial, split) => trial[split].Length).Sum()], bySplit[0].All.Columns);
        for (int split = 0, at = 0; split < bySplit.Length; at += bySplit[split][split].Length, split++)
        {
            bySplit[split][split].CopyTo(values.AsSpan(at));
        }

        return new(values.Length / classes, classes, values);
    }
}
