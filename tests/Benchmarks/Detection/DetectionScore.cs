using System.Diagnostics;
using System.Globalization;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using MathNet.Numerics.Statistics;

namespace Biosweep.Benchmarks.Detection;

/// <summary>Scores the beat detector on a manifest's annotated recordings, as a Markdown table.</summary>
internal static class DetectionScore
{
    private const string Usage = """
        Usage: detection MANIFEST [COLUMN | COLUMN=VALUE] [--all-leads]
        A row for each recording and one for all. COLUMN adds one for each of its values; with VALUE, no other is read.
        The first lead is searched, or with --all-leads every lead together.
        """;

    private const string Heading = """
        | Records | Beats | Missed | Extra | Sensitivity | Precision | Offset, ms: 5%, 50%, 95% | Within 10 ms | Within 25 ms |
        | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
        """;

    public static int Run(string[] args)
    {
        try
        {
            var allLeads = args is [.., "--all-leads"];
            return (allLeads ? args[..^1] : args) switch
            {
                [var manifest] => Score(manifest, [], allLeads),
                [var manifest, var choice] => Score(manifest, choice.Split('=', 2), allLeads),
                _ => Refuse(Usage),
            };
        }
        catch (Exception e) when (e is RecordingFormatException or InvalidDataException or IOException)
        {
            return Refuse(e.Message);
        }
    }

    private static int Score(string manifest, string[] choice, bool allLeads)
    {
        var table = TextTable.Read(manifest);
        var rows = table.Skip(1).Where(row => choice is not [var column, var value] || Cell(row, column) == value).ToArray();
        if (rows.Length == 0)
        {
            return Refuse($"{manifest} lists no such recording.");
        }

        Console.WriteLine(Heading);
        var clock = new Stopwatch();
        var matches = new Dictionary<TextRow, BeatMatch>();
        foreach (var row in rows)
        {
            matches[row] = Match(Path.Combine(Path.GetDirectoryName(manifest)!, Cell(row, "file")), allLeads, clock);
            Print(Cell(row, "file"), matches[row]);
        }

        foreach (var group in choice is [var by] ? rows.GroupBy(row => Cell(row, by), row => matches[row]) : [])
        {
            Print(group.Key, BeatMatch.Pool([.. group]));
        }

        Print("All", BeatMatch.Pool(matches.Values));
        var seconds = clock.Elapsed.TotalSeconds / rows.Length;
        Console.WriteLine(FormattableString.Invariant($"\nDetection took {seconds:F3} s a record."));
        return 0;

        string Cell(TextRow row, string column) => row.Cells.ElementAtOrDefault(table[0].Cells.ToList().IndexOf(column))
            ?? throw new InvalidDataException($"{manifest}:{row.Line} has no column {column}.");
    }

    private static BeatMatch Match(string path, bool allLeads, Stopwatch clock)
    {
        var recording = RecordingFile.Read(path);
        var annotations = recording.Annotations ?? throw new InvalidDataException($"{path} has no annotations.");
        clock.Start();
        var found = RecordingBeats.Detect(allLeads ? recording.Channels : [recording.Channels[0]], new());
        clock.Stop();
        return BeatMatch.Of(found.Beats.Select(beat => beat.Seconds), annotations);
    }

    private static void Print(string name, BeatMatch match) => Console.WriteLine(string.Create(
        CultureInfo.InvariantCulture,
        $"| {name} | {match.Matched + match.Missed:N0} | {match.Missed} | {match.Extra} "
        + $"| {match.Sensitivity:0.00%} | {match.PositivePredictivity:0.00%} "
        + $"| {match.Offsets.Percentile(5):F1}, {match.Offsets.Median():F1}, {match.Offsets.Percentile(95):F1} "
        + $"| {ShareWithin(match, 10):0.0%} | {ShareWithin(match, 25):0.0%} |"));

    private static double ShareWithin(BeatMatch match, double milliseconds) =>
        (double)match.Offsets.Count(offset => Math.Abs(offset) <= milliseconds) / match.Matched;

    private static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return 2;
    }
}
