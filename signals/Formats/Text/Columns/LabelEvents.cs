using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>Gives the runs of a column of words, such as <c>rest</c> and <c>fist</c>, as events.</summary>
internal static class LabelEvents
{
    private const int MostLabels = 64;
    private const int ShortestMeanRun = 16;

    /// <summary>Whether a column is headed as labels or, under an unfamiliar heading, has a few words in long runs.</summary>
    public static bool AreIn(Column column, int rows)
    {
        var runs = column.Labels;
        if (runs.Length == 0 || runs[^1].End < rows || runs.Length > Limits.Annotations)
        {
            return false;
        }

        return Vocabulary.IsLabelName(column.Heading.Name) || (column.Heading.Meaning is Meaning.Unnamed or Meaning.Unknown
            && !Vocabulary.IsPersonalKey(column.Heading.Name ?? "") && runs.Length <= rows / ShortestMeanRun
            && runs.Select(run => run.Label).Distinct().ToArray() is { Length: > 1 and <= MostLabels } labels
            && !labels.Any(Vocabulary.IsFreeText));
    }

    /// <summary>The events of all such columns, in order of time.</summary>
    /// <param name="table">The table.</param>
    /// <param name="pauses">Its pauses, by row.</param>
    /// <param name="rate">Its rows a second.</param>
    public static RecordingEvent[] Of(Table table, List<Discontinuity> pauses, double rate)
    {
        return
        [
            .. table.Columns.Where(column => AreIn(column, table.Rows)).SelectMany(EventsOf).OrderBy(found => found.Seconds)
                .Take(Limits.Annotations),
        ];

        // Words on single rows among empty cells are markers, which have no duration.
        IEnumerable<RecordingEvent> EventsOf(Column column)
        {
            var runs = Array.FindAll(column.Labels, run => run.Label != "");
            var areMarkers = runs.All(run => run.End == run.Start + 1);
            return runs.Select(run => new RecordingEvent(Start(run), areMarkers ? null : Duration(run), run.Label));
        }

        double Start(LabelRun run) => Timeline.SecondsAt(run.Start, pauses, rate);

        double Duration(LabelRun run) => Timeline.SecondsAt(run.End - 1, pauses, rate) + (1 / rate) - Start(run);
    }
}
