using Biosweep.Signals.Formats.Text.Rows;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>What the first rows of a column show, so that judging a table takes no longer for a long one.</summary>
internal static class FirstRows
{
    public const int Count = 512;

    /// <summary>Whether the cells change more often than a label of samples would.</summary>
    public static bool ChangeOften(Column column, int rows)
    {
        rows = Math.Min(rows, Count);
        var values = Values(column);
        var changes = values.Zip(values.Skip(1)).Count(pair => !pair.First.Equals(pair.Second))
            + column.Labels.Skip(1).TakeWhile(run => run.Start < rows).Count();
        return changes > rows / 8 && changes >= Math.Min(4, rows - 1) && rows > 1;
    }

    public static bool AreWhole(Column column) => Array.TrueForAll(Values(column), double.IsInteger);

    public static int Distinct(Column column) => Values(column).Distinct().Count();

    private static double[] Values(Column column) => column.Values[..Math.Min(column.Values.Length, Count)].ToArray();
}
