namespace Biosweep.Learning.Evaluation;

/// <summary>
/// How a class's score orders its own rows against the others, from which the areas under its curves follow. Only the order
/// between the two sides matters, so the smaller is sorted, and the larger is counted by the steps of those levels.
/// </summary>
internal sealed class RocCurve
{
    private readonly ScoredRows _rows;
    private readonly int _label, _inside, _outside;
    private readonly ScoreLevels _fewer;

    // For each step, and for one past the last, the rows of the larger side that lie below it.
    private readonly int[] _moreBelow;

    private RocCurve(ScoredRows rows, int label, int inside)
    {
        (_rows, _label, _inside, _outside) = (rows, label, inside, rows.Labels.Length - inside);
        _fewer = new(rows, label, OwnAreFewer);
        _moreBelow = CountBelow(_fewer, rows, label, !OwnAreFewer);
        var wins = 0L;
        for (var step = 0; step < _moreBelow.Length - 1; step++)
        {
            wins += (long)(OwnBelow(step + 1) - OwnBelow(step)) * WinsOfOwn(step);
        }

        Area = wins / (2.0 * _inside * _outside);
    }

    /// <summary>The share of the pairs of an own row and another that are in the right order, ties counting half.</summary>
    public double Area { get; }

    private bool OwnAreFewer => _inside <= _outside;

    /// <summary>Each class's curve; null for one that has no row, or all of them.</summary>
    public static RocCurve?[] ByClass(ScoredRows rows, Workers? workers = null)
    {
        var curves = new RocCurve?[rows.Scores.Columns];
        (workers ?? Workers.Serial).For(curves.Length, label => curves[label] = Of(rows, label));
        return curves;
    }

    /// <summary>Null if the class has no row, or all of them.</summary>
    public static RocCurve? Of(ScoredRows rows, int label) =>
        rows.Labels.AsSpan().Count(label) is > 0 and var inside && inside < rows.Labels.Length ? new(rows, label, inside) : null;

    /// <summary>Of the classes that have a curve; null if none has.</summary>
    public static double? MeanArea(RocCurve?[] curves) => curves.Average(curve => curve?.Area);

    /// <summary>The area under the precision-recall curve, in steps with no lines between them.</summary>
    public double AveragePrecision()
    {
        // From the lowest score up. Equal scores are one threshold, and a missed row is recalled at none.
        var (own, sum) = (OwnAreFewer ? _fewer : new(_rows, _label, inside: true), 0.0);
        for (var level = own[0] == ConfusionMatrix.NoScore ? 1 : 0; level < own.Count; level++)
        {
            var hits = _inside - own.RowsBelow[level];
            var precision = (double)hits / (hits + _outside - OthersBelow(_fewer.StepOf(own[level])));
            for (var row = own.RowsBelow[level]; row < own.RowsBelow[level + 1]; row++)
            {
                sum += precision;
            }
        }

        return sum / _inside;
    }

    /// <summary>Its corners from the highest score down, as rates of false and true positives.</summary>
    public IEnumerable<(double False, double True)> Corners()
    {
        for (var step = _moreBelow.Length - 1; step >= 0; step--)
        {
            yield return (1 - (double)OthersBelow(step) / _outside, 1 - (double)OwnBelow(step) / _inside);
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
        var values = scores.Values;
        for (var row = 0; row < labels.Length; row++)
        {
            var (step, isOwn) = (_fewer.StepOf(values[row * scores.Columns + _label]), labels[row] == _label);
            wins[2 * lineOf[subjects[row]] + (isOwn ? 0 : 1)] += isOwn ? WinsOfOwn(step) : WinsOfOther(step);
        }

        return wins;
    }

    private static int[] CountBelow(ScoreLevels levels, ScoredRows rows, int label, bool inside)
    {
        var (labels, width) = (rows.Labels, rows.Scores.Columns);
        var scores = rows.Scores.Values;
        var below = new int[2 * levels.Count + 2];
        for (var row = 0; row < labels.Length; row++)
        {
            if (labels[row] == label == inside)
            {
                below[levels.StepOf(scores[row * width + label]) + 1]++;
            }
        }

        for (var step = 1; step < below.Length; step++)
        {
            below[step] += below[step - 1];
        }

        return below;
    }

    private int OwnBelow(int step) => OwnAreFewer ? _fewer.RowsBelow[step / 2] : _moreBelow[step];

    private int OthersBelow(int step) => OwnAreFewer ? _moreBelow[step] : _fewer.RowsBelow[step / 2];

    // Two neighbouring counts add up to twice the rows below a step, plus those on it.
    private int WinsOfOwn(int step) => OthersBelow(step) + OthersBelow(step + 1);

    private int WinsOfOther(int step) => 2 * _inside - OwnBelow(step) - OwnBelow(step + 1);
}
