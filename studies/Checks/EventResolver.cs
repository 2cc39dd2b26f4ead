using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.Checks;

/// <summary>Gives each recording the events that a study's rule names.</summary>
internal static class EventResolver
{
    private const string Start = Column.Start;
    private const string End = Column.End;

    private static readonly string[] TimeWords = ["start", "onset", "begin", "end", "stop", "offset"];

    /// <summary>The events of the files themselves, whose labels then replace the manifest's.</summary>
    public static List<ListedRecording> FromFiles(StudyFile file, List<ListedRecording> listed, List<Problem> problems)
    {
        if (file.Study.Events is not { From: not EventSource.Manifest } rule)
        {
            return listed;
        }

        var kind = rule.From == EventSource.Rhythm ? EventKind.Rhythm : EventKind.Marker;
        listed = listed.ConvertAll(one => one with
        {
            Entry = one.Entry with { Label = null },
            Events = rule.Channel is { } channel
                ? one.Pick([channel], out var fault)?[0].Runs ?? (fault is null ? null : [])
                : [.. (one.Entry.Content?.Events ?? []).Where(item => item.Kind == kind)],
        });
        var readable = listed.FindAll(one => one.Entry.Content is not null);
        if (readable.Count > 0 && readable.TrueForAll(one => one.Events is []))
        {
            readable[0].Pick(rule.Channel is { } channel ? [channel] : [], out var fault);
            problems.Add(new(file.PlaceOf("events"), fault is not null
                ? $"No recording has the channel of labels. {readable[0].Entry.File}: {fault} "
                    + "A column of words is read as markers, which `events: { from: annotations }` takes."
                : $"No recording has {(kind == EventKind.Rhythm ? "rhythm notes" : "markers")}; `biosweep inspect` lists a "
                    + "file's. A dataset has only those that are numbers or standard codes or that `upload --keep-marker` "
                    + "named, and none if an earlier release uploaded it."));
        }

        return listed;
    }

    /// <summary>Joins a manifest's rows of one file into one recording, of which they are the events.</summary>
    public static List<ListedRecording> FromManifest(
        StudyFile file, List<ListedRecording> listed, List<Problem> problems, List<Notice> notices)
    {
        var study = file.Study;
        if (study.Events?.From != EventSource.Manifest)
        {
            notices.AddRange(Warning([.. listed.Select(one => (one.Site, one.Entry))]));
            return listed;
        }

        if (listed.Count > 0 && listed.TrueForAll(one => one.Cell(Start) is null || one.Cell(End) is null))
        {
            problems.Add(new(file.PlaceOf("events"), $"Events from the manifest need the columns {Start} and {End}, in seconds "
                + $"from the file's first sample. Its columns are {string.Join(", ", listed[0].ColumnNames)}."));
            return [];
        }

        problems.AddLike(listed.Where(one => !(Seconds(one.Entry, Start) >= 0 && Duration(one) > 0)).Select(one => new Problem(
            one.Place,
            $"{one.Entry.File} has an event from {Spelling.Quote(one.Cell(Start) ?? "")} to "
                + $"{Spelling.Quote(one.Cell(End) ?? "")}. "
            + "Both must be seconds, such as 2.5, and the end must be the later.")));

        // Rows that differ in a column that the study uses stay apart, so that each keeps its value.
        string[] dividing = [Column.Site, Column.Subject, Column.File, .. study.DividingColumns];
        string[] used = [.. dividing, .. study.DescribingColumns];
        problems.AddRange((
            from one in used.Contains(Column.Occurrence) ? listed : []
            group one by string.Join('\n', dividing.Select(one.Cell)) into rows
            from column in study.DescribingColumns
            where rows.DistinctBy(row => row.Cell(column)).Skip(1).Any()
            select new Problem(
                file.PlaceOf("events"),
                $"{column} varies within {rows.First().Entry.File}, so {Column.Occurrence} would start again for each of its "
                    + "values. Number the repetitions in a column of the manifest, and use that.")).Take(1));
        return
        [
            .. from one in listed
               group one by string.Join('\n', used.Select(one.Cell).Append(one.Entry.Content?.Hash)) into rows
               let first = rows.First()
               select first with
               {
                   Entry = first.Entry with
                   {
                       Label = null,
                       Columns = first.Entry.Columns
                           .Where(cell => cell.Key is not (Start or End) && rows.All(row => row.Cell(cell.Key) == cell.Value))
                           .ToDictionary(),
                   },
                   Events = [.. rows.Select(row => EventOf(row.Entry))],
               },
        ];
    }

    /// <summary>A warning if the rows look like events, which are otherwise duplicates of the first.</summary>
    public static IEnumerable<Notice> Warning(IReadOnlyList<(string Site, DatasetEntry Entry)> rows) =>
        from column in rows.Take(1).SelectMany(row => row.Entry.Columns.Keys).Where(IsTime).Take(1)
        from repeated in rows.CountBy(row => $"{row.Site}/{row.Entry.File}").Where(count => count.Value > 1).Take(1)
        select new Notice(
            "events", $"The manifest has {repeated.Value} rows for {repeated.Key} and a column '{column}'. A study uses "
            + $"each file once, whole and with its first row's label, unless it says `events: {{ from: manifest }}` and the "
            + $"times are in the columns {Start} and {End}.");

    /// <summary>A warning if events of the study's classes overlap, so that one stretch gives rows twice.</summary>
    public static IEnumerable<Notice> Overlaps(Study study, List<ListedRecording> listed)
    {
        // Sums of times are not exact, and events that meet do not overlap.
        const double Slack = 1e-3;
        var overlaps = (
            from one in listed
            let events = (one.Events ?? []).Where(item => item.Duration > 0 && study.ClassOf(item.Label) >= 0)
                .OrderBy(item => item.Seconds).ToList()
            from pair in events.Zip(events.Skip(1))
            where pair.First.Seconds + pair.First.Duration - pair.Second.Seconds > 2 * (study.Events?.Trim ?? 0) + Slack
            select (one.Entry.File, pair.First, pair.Second)).ToList();
        return overlaps.Take(1).Select(first => new Notice("events", Sentence.Of(
            $"Events overlap in {Wording.Count(overlaps.Count, "place")}, first in {first.File} at {first.Second.Seconds:G6} s "
            + $"({first.First.Label} and {first.Second.Label}). Such a stretch gives rows for each. Correct the times.")));
    }

    /// <summary>A manifest's row as an event, which is empty if the row gives no times.</summary>
    public static RecordingEvent EventOf(DatasetEntry row) =>
        new(Seconds(row, Start) ?? 0, Seconds(row, End) - Seconds(row, Start) ?? 0, row.Label ?? "");

    /// <summary>The seconds that a manifest's row lasts, or null if it gives no times.</summary>
    public static double? Duration(ListedRecording row) => Seconds(row.Entry, End) - Seconds(row.Entry, Start);

    private static bool IsTime(string column) => TimeWords.Any(word => column.StartsWith(word, StringComparison.Ordinal));

    // Spreadsheets write a decimal comma, but 1,250 could be either number.
    private static double? Seconds(DatasetEntry row, string column) =>
        row.Columns.GetValueOrDefault(column) is { } cell && !(cell.Contains(',') && NumberText.LooksGrouped(cell))
            ? NumberText.Parse(cell.Replace(',', '.')) : null;
}
