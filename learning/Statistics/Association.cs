namespace Biosweep.Learning.Statistics;

/// <summary>A recording, with something known of it apart from its signal.</summary>
/// <param name="Subject">The person, as a number.</param>
/// <param name="Value">A measurement, or the number of a category.</param>
/// <param name="Rows">Its rows in each class. Beats give a recording several classes.</param>
internal sealed record Observation(int Subject, double Value, int[] Rows);

/// <summary>Evidence that a variable predicts the class.</summary>
/// <param name="Class">The class that it tells best from the rest.</param>
/// <param name="Accuracy">The balanced accuracy with which the best rule on the variable alone does so.</param>
/// <param name="P">From a permutation test; never below what its permutations can show.</param>
/// <param name="Subjects">How many people the evidence comes from.</param>
internal sealed record Association(int Class, double Accuracy, double P, int Subjects)
{
    /// <summary>
    /// A weaker rule than this explains too little of any result to be worth a warning, however many subjects prove it.
    /// </summary>
    private const double LeastAccuracy = 0.65;

    /// <summary>Widens the level for a faultless rule, which matters even where subjects are too few to prove much.</summary>
    private const double FaultlessAllowance = 5;

    /// <summary>
    /// The association, if it is both strong and significant at <paramref name="level"/>. Every subject weighs the same, however
    /// many recordings and rows they have.
    /// </summary>
    public static Association? Find(IReadOnlyList<Observation> observations, bool isCategory, double level)
    {
        if (observations.Count == 0)
        {
            return null;
        }

        var subjects = observations.GroupBy(observation => observation.Subject).Select(group => group.ToArray()).ToArray();
        var table = new WeightedTable(subjects);
        var (label, accuracy) = (0, 0.0);
        for (var candidate = 0; candidate < table.ByValue.Columns; candidate++)
        {
            var found = (1 + Separation(table.ByValue, candidate, isCategory)) / 2;
            (label, accuracy) = found > accuracy + 1e-9 ? (candidate, found) : (label, accuracy);
        }

        level *= accuracy > 1 - 1e-9 ? FaultlessAllowance : 1;
        return accuracy >= LeastAccuracy && PermutationTest.P(table, isCategory, level) is { } p
            ? new(label, accuracy, p, subjects.Length)
            : null;
    }

    // The best sensitivity + specificity − 1 of a rule that picks some categories, or one side of a threshold.
    private static double Separation(Matrix byValue, int label, bool isCategory)
    {
        var (inside, outside) = (new double[byValue.Rows], new double[byValue.Rows]);
        double allInside = 0, allOutside = 0;
        for (var value = 0; value < byValue.Rows; value++)
        {
            for (var other = 0; other < byValue.Columns; other++)
            {
                (other == label ? inside : outside)[value] += byValue[value, other];
            }

            allInside += inside[value];
            allOutside += outside[value];
        }

        double best = 0, running = 0;
        for (var value = 0; value < byValue.Rows && allInside > 0 && allOutside > 0; value++)
        {
            var excess = inside[value] / allInside - outside[value] / allOutside;
            running += isCategory ? Math.Max(excess, 0) : excess;
            best = Math.Max(best, Math.Abs(running));
        }

        return best;
    }
}
