namespace Biosweep.Studies.OwnFeatures;

/// <summary>
/// Tells whether one feature gives the label away. A blank counts as a value, since being blank may do that too.
/// </summary>
internal static class LabelLeak
{
    /// <summary>
    /// The area under the ROC curve, or the balanced accuracy, that no honest measurement is likely to reach alone.
    /// </summary>
    private const double NearlyAll = 0.99;

    /// <summary>With fewer rows in a class, any feature might separate it.</summary>
    private const int FewestRows = 4;

    /// <summary>Values are codes if so many subjects share each, on average.</summary>
    private const int SubjectsForCode = 4;

    /// <summary>The classes that the feature tells from all the others: every class, a few, or none.</summary>
    /// <param name="values">The feature's value in each row.</param>
    /// <param name="labels">Each row's class.</param>
    /// <param name="classes">The number of classes.</param>
    /// <param name="subjects">How many people the rows come from.</param>
    public static int[] Find(double[] values, int[] labels, int classes, int subjects)
    {
        var runs = CountByValue(values, labels, classes);
        var sizes = Enumerable.Range(0, classes).Select(label => labels.AsSpan().Count(label)).ToArray();
        int[] all = [.. Enumerable.Range(0, classes).Where(label => sizes[label] >= FewestRows)];
        var areas = Areas(runs, sizes);

        var isCode = runs.Count * SubjectsForCode <= subjects || runs.Count <= classes;
        return all.Length < 2 ? []
            : Array.TrueForAll(all, label => LeastArea(label) >= NearlyAll) ? all
            : Array.FindAll(all, label => HasOwnValue(label) || (isCode && ByCode(runs, label, sizes) >= NearlyAll));

        // One class, such as rest, may honestly lie far from the others, but no measurement is the same in all of its rows.
        bool HasOwnValue(int label) => runs.Exists(run => run[label] == sizes[label] && run.Sum() == sizes[label]);

        double LeastArea(int label) =>
            all.Where(other => other != label).Min(other => Math.Max(areas[label][other], areas[other][label]));
    }

    /// <summary>For each distinct value in rising order, its rows in each class.</summary>
    private static List<int[]> CountByValue(double[] values, int[] labels, int classes)
    {
        (values, labels) = ([.. values], [.. labels]);
        Array.Sort(values, labels);
        var runs = new List<int[]>();
        for (var i = 0; i < values.Length; i++)
        {
            if (i == 0 || !values[i].Equals(values[i - 1]))
            {
                runs.Add(new int[classes]);
            }

            runs[^1][labels[i]]++;
        }

        return runs;
    }

    /// <summary>For each pair of classes, the chance that a row of the first lies above one of the second.</summary>
    private static double[][] Areas(List<int[]> runs, int[] sizes)
    {
        var (wins, below) = (Array.ConvertAll(sizes, _ => new double[sizes.Length]), new int[sizes.Length]);
        foreach (var run in runs)
        {
            for (var label = 0; label < sizes.Length; label++)
            {
                for (var other = 0; run[label] > 0 && other < sizes.Length; other++)
                {
                    wins[label][other] += run[label] * (below[other] + (run[other] / 2.0));
                }
            }

            for (var label = 0; label < sizes.Length; label++)
            {
                below[label] += run[label];
            }
        }

        return [.. wins.Select((own, label) =>
            own.Select((won, other) => won / ((double)sizes[label] * sizes[other])).ToArray())];
    }

    /// <summary>The balanced accuracy, for one class against the rest, of looking each value up.</summary>
    private static double ByCode(List<int[]> runs, int label, int[] sizes)
    {
        double inside = sizes[label], outside = sizes.Sum() - inside;
        return runs.Sum(run => Math.Max(run[label] / inside, (run.Sum() - run[label]) / outside)) / 2;
    }
}
