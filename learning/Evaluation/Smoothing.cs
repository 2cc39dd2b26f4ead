using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>A majority vote over each row and those just before it, as a device steadies its decisions.</summary>
internal static class Smoothing
{
    // In votes. The bonus settles a tie whatever the mean scores are, and both together never outweigh a vote.
    private const double WinnerBonus = 0.5;
    private const double MeanWeight = 0.25;

    /// <summary>
    /// Scores from 0 to 1 whose winner is the class that won most of the last <paramref name="length"/> rows of the run; of
    /// tied classes, the one that won last. They rank rows by their share of those votes, and then by the rows' mean score.
    /// </summary>
    /// <param name="scores">From 0 to 1, with each run's rows in order of time. With a length of 1 they are given back.</param>
    /// <param name="runs">Each row's run, as a number from 0. Numbers may be skipped.</param>
    /// <param name="length">How many rows vote, the row itself included. Fewer do at the start of a run.</param>
    public static Matrix Vote(Matrix scores, ReadOnlySpan<int> runs, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(runs.Length, scores.Rows);
        if (length == 1)
        {
            return scores;
        }

        var smoothed = new Matrix(scores.Rows, scores.Columns);
        foreach (var rows in Indexes.ByGroup(runs))
        {
            SumWindows(scores, rows, length, smoothed);
            AddVotes(scores, rows, length, smoothed);
        }

        return smoothed;
    }

    // A window is the start of one block of its length and the end of the block before. Nothing is subtracted, as that would
    // drown the tiny scores that rank most rows.
    private static void SumWindows(Matrix scores, int[] rows, int length, Matrix sums)
    {
        var sum = new double[scores.Columns];
        for (var block = 0; block < rows.Length; block += Math.Min(length, rows.Length))
        {
            var size = Math.Min(length, rows.Length - block);
            Array.Clear(sum);
            foreach (var row in rows.AsSpan(block, size))
            {
                RowMath.Add(sum, scores.Row(row));
                sum.CopyTo(sums.Row(row));
            }

            Array.Clear(sum);
            for (var i = length - 2; block > 0 && i >= 0; i--)
            {
                RowMath.Add(sum, scores.Row(rows[block + i + 1 - length]));
                if (i < size)
                {
                    RowMath.Add(sums.Row(rows[block + i]), sum);
                }
            }
        }
    }

    private static void AddVotes(Matrix scores, int[] rows, int length, Matrix sums)
    {
        var (votes, lastWon, winners) = (new int[scores.Columns], new int[scores.Columns], new int[rows.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            var winner = winners[i] = ConfusionMatrix.Winner(scores.Row(rows[i]));
            (votes[winner], lastWon[winner]) = (votes[winner] + 1, i);
            if (i >= length)
            {
                votes[winners[i - length]]--;
            }

            for (var label = 0; label < votes.Length; label++)
            {
                var leads = votes[label] > votes[winner] || votes[label] == votes[winner] && lastWon[label] > lastWon[winner];
                winner = leads ? label : winner;
            }

            var own = sums.Row(rows[i]);
            var voters = Math.Min(i + 1, length);
            for (var label = 0; label < own.Length; label++)
            {
                var extra = (label == winner ? WinnerBonus : 0) + MeanWeight * own[label] / voters;
                own[label] = (votes[label] + extra) / (voters + WinnerBonus + MeanWeight);
            }
        }
    }
}
