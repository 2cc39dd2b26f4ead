namespace Biosweep.Learning.Evaluation;

/// <summary>Rows gathered by something that their recordings share, such as the subject.</summary>
internal sealed class Grouping
{
    private readonly int[] _counts;

    /// <summary>Gathers <paramref name="rows"/>, or all of them, by <paramref name="key"/> of a recording's index.</summary>
    public Grouping(RowLayout layout, int[]? rows, Func<int, string> key)
    {
        Classes = layout.Classes.Count;
        OfRow = new int[rows?.Length ?? layout.Labels.Length];
        var (names, numbers) = (new List<string>(), new Dictionary<string, int>());
        for (int i = 0, previous = -1, group = 0; i < OfRow.Length; i++)
        {
            var recording = layout.Recordings[rows?[i] ?? i];
            if (recording != previous)
            {
                previous = recording;
                var name = key(recording);
                if (!numbers.TryGetValue(name, out group))
                {
                    numbers[name] = group = names.Count;
                    names.Add(name);
                }
            }

            OfRow[i] = group;
        }

        Names = names;
        _counts = new int[names.Count * Classes];
        for (var i = 0; i < OfRow.Length; i++)
        {
            _counts[OfRow[i] * Classes + layout.Labels[rows?[i] ?? i]]++;
        }
    }

    /// <summary>The groups, in order of their first rows.</summary>
    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

    public int Classes { get; }

    /// <summary>The group of each gathered row.</summary>
    public int[] OfRow { get; }

    public static Grouping BySubject(RowLayout layout, int[]? rows = null) =>
        new(layout, rows, recording => layout.Info[recording].Subject);

    /// <summary>By the value in the column of <see cref="SplitRule.By"/>.</summary>
    public static Grouping ByValue(RowLayout layout, int[]? rows = null) =>
        new(layout, rows, recording => layout.Info[recording].Group);

    /// <summary>Goes by index, since two sites may give their files the same name.</summary>
    public static Grouping ByRecording(RowLayout layout, int[]? rows = null) =>
        new(layout, rows, recording => recording.ToString(System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>A group's number of rows in each class.</summary>
    public ReadOnlySpan<int> RowsByClass(int group) => _counts.AsSpan(group * Classes, Classes);

    /// <summary>For each class, the number of groups that have a row of it.</summary>
    public int[] GroupsByClass()
    {
        var groups = new int[Classes];
        for (var i = 0; i < _counts.Length; i++)
        {
            groups[i % Classes] += Math.Sign(_counts[i]);
        }

        return groups;
    }
}
