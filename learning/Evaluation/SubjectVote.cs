namespace Biosweep.Learning.Evaluation;

/// <summary>Gives each subject the class that most of their rows were given.</summary>
internal static class SubjectVote
{
    private const int Mixed = -1;

    /// <summary>
    /// A row for each subject who has a single true class, scored by each class's share of their rows' votes. Null if none of
    /// those subjects has several rows.
    /// </summary>
    public static ScoredRows? Of(ScoredRows rows)
    {
        var numbers = rows.NumberSubjects(out var count);
        var (votes, totals) = (new Matrix(count, rows.Scores.Columns), new Matrix(count, rows.Scores.Columns));
        var (labels, sizes, originals) = (new int[count], new int[count], new int[count]);
        for (var row = 0; row < rows.Labels.Length; row++)
        {
            var subject = numbers[rows.Subjects[row]];
            labels[subject] = sizes[subject]++ == 0 || labels[subject] == rows.Labels[row] ? rows.Labels[row] : Mixed;
            originals[subject] = rows.Subjects[row];
            votes.Row(subject)[rows.Predicted(row)]++;
            for (var label = 0; label < totals.Columns; label++)
            {
                totals.Row(subject)[label] += rows.Scores[row, label];
            }
        }

        var (voters, anyHasSeveral) = (new List<int>(), false);
        for (var subject = 0; subject < count; subject++)
        {
            if (labels[subject] != Mixed)
            {
                voters.Add(subject);
                anyHasSeveral |= sizes[subject] > 1;
                ToShares(votes.Row(subject), totals.Row(subject), sizes[subject]);
            }
        }

        return anyHasSeveral ? new ScoredRows(labels, originals, votes).TakeRows(voters.ToArray()) : null;
    }

    // Two rows often disagree. Such a tie goes to the class with the higher total score, by the least step that wins it.
    private static void ToShares(Span<double> votes, ReadOnlySpan<double> totals, int rows)
    {
        var (winner, isTie) = (0, false);
        for (var label = 0; label < votes.Length; label++)
        {
            votes[label] /= rows;
            if (votes[label] > votes[winner] || votes[label] == votes[winner] && totals[label] > totals[winner])
            {
                (winner, isTie) = (label, votes[label] == votes[winner]);
            }
        }

        votes[winner] = isTie ? Math.BitIncrement(votes[winner]) : votes[winner];
    }
}
