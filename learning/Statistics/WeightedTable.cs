namespace Biosweep.Learning.Statistics;

/// <summary>Recordings by value and class, weighted so that each subject's recordings share a weight of 1 equally.</summary>
internal sealed class WeightedTable
{
    public WeightedTable(Observation[][] subjects)
    {
        var all = subjects.SelectMany(recordings => recordings).ToArray();
        var values = Distinct(all);
        var classes = all[0].Rows.Length;
        (SubjectOf, ValueOf, Weights) = (new int[all.Length], new int[all.Length], new double[all.Length]);
        (ByRecording, BySubject, ByValue) =
            (new(all.Length, classes), new(subjects.Length, classes), new(values.Length, classes));
        for (int subject = 0, at = 0; subject < subjects.Length; subject++)
        {
            foreach (var recording in subjects[subject])
            {
                (SubjectOf[at], ValueOf[at]) = (subject, Array.BinarySearch(values, recording.Value));
                Weights[at] = 1.0 / subjects[subject].Length;
                double rows = recording.Rows.Sum();
                for (var label = 0; label < classes; label++)
                {
                    var share = ByRecording.Row(at)[label] = recording.Rows[label] / rows;
                    BySubject.Row(subject)[label] += share * Weights[at];
                    ByValue.Row(ValueOf[at])[label] += share * Weights[at];
                }

                at++;
            }
        }
    }

    /// <summary>Each recording's subject, in ascending order.</summary>
    public int[] SubjectOf { get; }

    /// <summary>Each recording's line in <see cref="ByValue"/>.</summary>
    public int[] ValueOf { get; }

    /// <summary>Each recording's weight.</summary>
    public double[] Weights { get; }

    /// <summary>Each class's share of a recording's rows.</summary>
    public Matrix ByRecording { get; }

    /// <summary>Each class's share of a subject's weight.</summary>
    public Matrix BySubject { get; }

    /// <summary>Each class's weight at each distinct value, in ascending order.</summary>
    public Matrix ByValue { get; }

    private static double[] Distinct(Observation[] observations)
    {
        var values = new double[observations.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = observations[i].Value;
        }

        Array.Sort(values);
        var count = 1;
        foreach (var value in values)
        {
            if (value != values[count - 1])
            {
                values[count++] = value;
            }
        }

        return values[..count];
    }
}
