using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>Tells from its values whether a table has a whole series, such as a beat, in each row.</summary>
internal static class SeriesInRows
{
    private const int FewestInSeries = 24;
    private const int MostClasses = 64;

    public static bool AreIn(Column[] columns, Column[] numbers, int rows)
    {
        if (numbers.Length < FewestInSeries / 2)
        {
            return false;
        }

        var label = Array.Find([.. columns.Where(column => column.Kind == CellKind.Text), numbers[0], numbers[^1]], IsLabel);
        var series = Array.FindAll(numbers, column => !ReferenceEquals(column, label));
        var steps = MeanSteps.Of(series);
        var (isWide, hasFewRows) = (series.Length >= FewestInSeries, rows < 2 * series.Length);
        if (numbers.Any(column => column.Heading.Meaning == Meaning.Signal))
        {
            return label is not null && isWide && steps.RowsShareACurve && steps.RowsAreUnrelated;
        }

        if (label is null)
        {
            // Channels whose offsets rise in turn also make a curve, but one that ends far from its start.
            return isWide && steps.RowsShareACurve && steps.Wrap < steps.FarAcross
                && (steps.RowsAreUnrelated || rows < series.Length);
        }

        // A grid of electrodes with a label column may show any one of these signs.
        var signs = ((bool[])[steps.RowsAreUnrelated, steps.RowsShareACurve, hasFewRows]).Count(sign => sign);
        return FirstRows.ChangeOften(label, rows)
            ? signs > 0 || steps.Across < steps.Down
            : (isWide && signs > 1) || AreStandardised(series);

        // A quiet channel of counts has few values too, but then so have the others.
        bool IsLabel(Column column) => column.Kind == CellKind.Text
            ? column.Labels.Length > 1 && column.Labels.All(run => run.Label != "")
            : FirstRows.AreWhole(column) && FirstRows.Distinct(column) is <= MostClasses and var classes && 2 * classes <= rows
                && column.Values.IndexOfAnyExcept(column.Values[0]) >= 0
                && numbers[numbers.Length / 2] is var other
                && (!FirstRows.AreWhole(other) || FirstRows.Distinct(other) > 8 * classes);
    }

    // The UCR archive scales each series to a mean of 0 and a deviation of 1.
    private static bool AreStandardised(Column[] series) => Enumerable.Range(0, 4).All(row =>
        series.Select(column => row < column.Values.Length ? column.Values[row] : double.NaN).ToArray() is var cells
        && Math.Abs(cells.Average()) < 0.01 && cells.Average(cell => cell * cell) is > 0.9 and < 1.01);

    /// <summary>Whether long lines each start or end with one of a few classes.</summary>
    public static bool AreLabelledLines(Column[] lines)
    {
        return lines.Length >= 4 && lines.All(line => line.Values.Length > 2 && line.Heading.Name is null)
            && (AreClasses(line => line.Labels.FirstOrDefault().Label)
                || (!lines.Any(FirstRows.AreWhole)
                    && (AreClasses(line => Whole(line, 0)) || AreClasses(line => Whole(line, ^1)))));

        bool AreClasses<T>(Func<Column, T> label) => lines.All(line => label(line) is not null)
            && lines.DistinctBy(label).Count() is > 1 and var count && count < lines.Length;

        static double? Whole(Column line, Index at) => double.IsInteger(line.Values[at]) ? line.Values[at] : null;
    }
}
