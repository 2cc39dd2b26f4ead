namespace Biosweep.Learning.Evaluation;

/// <summary>How a class's score orders its own rows against the others, from which the areas under its curves follow.</summary>
internal sealed class RocCurve
{
    private readonly ScoredRows _rows;
    private readonly int _label;
    private readonly ScoreLevels _levels;

    // For each step of the levels, and for one past the last, the number of other rows below it.
    private readonly int[] _othersBelow;

    private RocCurve(ScoredRows rows, int label)
    {
        var (labels, scores, width) = (rows.Labels, rows.Scores.Values, rows.Scores.Columns);
        var levels = new ScoreLevels(rows, label);
        var below = new int[2 * levels.Count + 2];
        for (var row = 0; row < labels.Length; row++)
        {
            if (labels[row] != label)
            {
                below[levels.StepOf(scores[row * width + label]) + 1]++;
            }
        }

        for (var step = 1; step < below.Length; step++)
        {
            below[step] += below[step - 1];
        }

        (_rows, _label, _levels, _othersBelow) = (rows, label, levels, below);
        var wins = 0L;
        for (var level = 0; level < levels.Count; level++)
        {
            wins += (long)RowsAt(level) * WinsOfOwn(2 * level + 1);
        }

        Area = wins / (2.0 * Inside * Outside);
    }

    /// <summary>
    /// The share of the pairs of a row of the class and another row that are in the right order, ties counting half.
    /// </summary>
    public double Area { get; }

    private int Inside => _levels.RowsBelow[_levels.Count];

    private int Outside => _othersBelow[^1];

    /// <summary>Each class's curve; null for one that has no row, or all of them.</summary>
    public static RocCurve?[] ByClass(ScoredRows rows, Workers? workers = null)
    {
        var curves = new RocCurve?[rows.Scores.Columns];
        (workers ?? Workers.Serial).For(curves.Length, label => curves[label] = Of(rows, label));
        return curves;
    }

    /// <summary>Null if the class has no row, or all of them.</summary>
    public static RocCurve? Of(ScoredRows rows, int label) =>
        rows.Labels.AsSpan().Contains(label) && rows.Labels.AsSpan().ContainsAnyExcept(label) ? new(rows, label) : null;

    /// <summary>Of the classes that have a curve; null if none has.</summary>
    public static double? MeanArea(RocCurve?[] curves) => curves.Average(curve => curve?.Area);

    /// <summary>
    /// The area under the precision-recall curve as the average precision: in steps, with no lines between them.
    /// </summary>
    public double AveragePrecision()
    {
        // From the lowest score up. Equal scores are one threshold, and a missed row is recalled at none.
        var sum = 0.0;
        for (var level = _levels[0] == ConfusionMatrix.NoScore ? 1 : 0; level < _levels.Count; level++)
        {
            var hits = Inside - _levels.RowsBelow[level];
            var precision = (double)hits / (hits + Outside - _othersBelow[2 * level + 1]);
            for (var row = RowsAt(level); row > 0; row--)
            {
                sum += precision;
            }
        }

        return sum / Inside;
    }

    /// <summary>
    /// Its corners from the highest score down, as rates of false and true positives. Equal scores make one step.
    /// </summary>
    public IEnumerable<(double False, double True)> Corners()
    {
        for (var step = _othersBelow.Length - 1; step >= 0; step--)
        {
            yield return (1 - (double)_othersBelow[step] / Outside, 1 - (double)_levels.RowsBelow[step / 2] / Inside);
        }
    }

    /// <summary>
    /// For each subject's line, their rows' pairs that are in the right order, counted in halves: those of their rows inside the
    /// class, and then of those outside it.
    /// </summary>
    public long[] WinsBySubject(int[] lineOf, int lines)
    {
        var (labels, subjects, scores) = _rows;
        var wins = new long[2 * lines];
        for (var row = 0; row < labels.Length; row++)
        {
            var (step, isOwn) = (_levels.StepOf(scores.Values[row * scores.Columns + _label]), labels[row] == _label);
            wins[2 * lineOf[subjects[row]] + (isOwn ? 0 : 1)] += isOwn ? WinsOfOwn(step) : WinsOfOther(step);
        }

        return wins;
    }

    private int RowsAt(int level) => _levels.RowsBelow[level + 1] - _levels.RowsBelow[level];

    // Two neighbouring counts add up to twice the rows below a step, plus those on it.
    private int WinsOfOwn(int step) => _othersBelow[step] + _othersBelow[step + 1];

    private int WinsOfOther(int step) => 2 * Inside - _levels.RowsBelow[step / 2] - _levels.RowsBelow[(step + 1) / 2];
}
