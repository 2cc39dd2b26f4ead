using System.Runtime.InteropServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>Rows gathered by something that their recordings share, such as the subject.</summary>
internal sealed class Grouping
{
    private readonly List<int> _counts = [];

    /// <summary>Gathers <paramref name="rows"/>, or all of them, by <paramref name="key"/> of a recording's index.</summary>
    public Grouping(RowLayout layout, int[]? rows, Func<int, string> key)
    {
        Classes = layout.Classes.Count;
        var (recordings, labels) = rows is null ? (layout.Recordings, layout.Labels)
            : (Indexes.Pick(layout.Recordings, rows), Indexes.Pick(layout.Labels, rows));
        var (names, numbers) = (new List<string>(), new Dictionary<string, int>());
        (Names, OfRow) = (names, GC.AllocateUninitializedArray<int>(labels.Length));
        for (int first = 0, end; first < OfRow.Length; first = end)
        {
            var name = key(recordings[first]);
            if (!numbers.TryGetValue(name, out var group))
            {
                numbers[name] = group = names.Count;
                names.Add(name);
                _counts.AddRange(new int[Classes]);
            }

            end = first + Indexes.RunLength(recordings, first);
            OfRow.AsSpan(first..end).Fill(group);
            for (int row = first, length; row < end; row += length)
            {
                length = Indexes.RunLength(labels.AsSpan(..end), row);
                _counts[group * Classes + labels[row]] += length;
            }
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
    public ReadOnlySpan<int> RowsByClass(int group) => CollectionsMarshal.AsSpan(_counts).Slice(group * Classes, Classes);

    /// <summary>For each class, the number of groups that have a row of it.</summary>
    public int[] GroupsByClass()
    {
        var groups = new int[Classes];
        for (var i = 0; i < _counts.Count; i++)
        {
            groups[i % Classes] += Math.Sign(_counts[i]);
        }

        return groups;
    }
}
