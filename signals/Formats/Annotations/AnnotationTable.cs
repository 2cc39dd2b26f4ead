using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats.Annotations;

/// <summary>
/// A table of times and labels. The heading of the times says what they count; without one, only seconds are taken.
/// </summary>
internal static class AnnotationTable
{
    private const string Advice = "Head the column 'seconds', 'ms' or 'sample'.";

    private enum TimeUnit
    {
        // From the most exact to the least, which is the order of preference among several columns.
        Samples,
        Seconds,
        Milliseconds,
        Minutes,
        Unnamed,
    }

    /// <summary>Reads the table of a recording that lasts <paramref name="duration"/> seconds, if that is known.</summary>
    public static List<Annotation> Read(SourceFile file, Func<double> rate, double? duration, List<string> warnings)
    {
        var rows = TextTable.Read(file.Path).Select(SplitAtSpaces).ToList();
        AnnotationFile.CheckCount(file, rows.Count - 1);
        var first = rows.FindIndex(row => row.Cells.Count > 1 && row.Cells.Take(2).Any(cell => Time(cell) is not null));
        if (first < 0)
        {
            throw file.Error("It has no row with a time and a label.");
        }

        var heading = first > 0 ? rows[first - 1].Cells : [];
        rows = [.. rows.Skip(first).Where(row => !row.Cells[0].StartsWith('#'))];
        var (timeColumn, unit, labelColumn) = Columns(file, heading, rows[0]);
        var times = rows.ConvertAll(row =>
            Time(row.Cells.ElementAtOrDefault(timeColumn))
                ?? throw file.Error($"Line {row.Line}, column {timeColumn + 1}, is not a time."));

        var isClock = rows[0].Cells[timeColumn].Contains(':');
        var perSecond = (isClock ? TimeUnit.Seconds : unit) switch
        {
            TimeUnit.Samples => times.FindIndex(time => !double.IsInteger(time)) is >= 0 and var odd
                ? throw file.Error($"Line {rows[odd].Line} has a fraction for a sample number. {Advice}")
                : rate(),
            TimeUnit.Seconds => 1,
            TimeUnit.Milliseconds => 1000,
            TimeUnit.Minutes => 1 / 60.0,
            _ => TakeAsSeconds(file, times, duration, warnings),
        };
        return [.. rows.Select((row, i) => BeatLabels.FromList(
            times[i] / perSecond,
            row.Cells.ElementAtOrDefault(labelColumn) is { Length: > 0 } label
                ? label
                : throw file.Error($"Line {row.Line} has no label.")))];
    }

    private static TextRow SplitAtSpaces(TextRow row) => row.Cells is [var only]
        ? row with { Cells = only.Replace(" #", "", StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries) }
        : row;

    private static (int Time, TimeUnit Unit, int Label) Columns(SourceFile file, IReadOnlyList<string> heading, TextRow row)
    {
        var words = heading.Select(Words).ToArray();
        var columns = Enumerable.Range(0, row.Cells.Count).Where(column => row.Cells[column].Length > 0).ToArray();
        var label = Array.FindIndex(words, HeadsLabels);
        label = label >= 0 ? label : columns.FirstOrDefault(column => Time(row.Cells[column]) is null, columns[^1]);
        var times = columns.Where(column => column != label && Time(row.Cells[column]) is not null)
            .Select(column => (Column: column, Unit: UnitOf(words.ElementAtOrDefault(column) ?? [])))
            .ToArray();

        // Among several columns of numbers, the times are those with a unit, or else those called times.
        var named = times.Length == 1 ? times
            : Array.FindAll(
                times, time => time.Unit != TimeUnit.Unnamed || words.ElementAtOrDefault(time.Column) is ["TIME" or "ONSET"]);
        var (column, unit) = named.Length > 0
            ? named.MinBy(time => time.Unit)
            : throw file.Error($"Line {row.Line} does not show which column holds the times. {Advice}");
        return (column, unit, label);
    }

    private static bool HeadsLabels(string[] words) =>
        words.Any(word => word is "LABEL" or "SYMBOL" or "TYPE" or "CLASS" or "ANNOTATION") &&
        UnitOf(words) == TimeUnit.Unnamed && !words.Contains("TIME");

    private static string[] Words(string heading) =>
        string.Concat(heading.Select(c => char.IsLetter(c) ? char.ToUpperInvariant(c) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static TimeUnit UnitOf(string[] words) => words.Select(word => word switch
    {
        "SAMPLE" or "SAMPLES" => TimeUnit.Samples,
        "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => TimeUnit.Seconds,
        "MS" or "MSEC" or "MILLISECONDS" => TimeUnit.Milliseconds,
        "MIN" or "MINUTES" => TimeUnit.Minutes,
        _ => TimeUnit.Unnamed,
    }).LastOrDefault(unit => unit != TimeUnit.Unnamed, TimeUnit.Unnamed);

    // Sample numbers or milliseconds would run far past the end if they were taken for seconds.
    private static double TakeAsSeconds(SourceFile file, List<double> times, double? duration, List<string> warnings)
    {
        warnings.Add(times.Max() <= duration + 1 || (duration is null && !times.All(double.IsInteger))
            ? $"The times of the annotations have no unit, and are taken for seconds. {Advice}"
            : throw file.Error($"Its times have no unit and do not fit the recording as seconds. {Advice}"));
        return 1;
    }

    /// <summary>A number, or the seconds of an elapsed time such as <c>1:02:03.5</c>.</summary>
    private static double? Time(string? cell) =>
        cell?.Split(':') is { Length: <= 3 } parts &&
        parts.Aggregate((double?)0, (sum, part) => (sum * 60) + HeaderText.Number(part)) is > -1e15 and < 1e15 and var time
            ? time
            : null;
}
