using System.Text.Json;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats.Annotations;

/// <summary>The table of events that BIDS keeps beside a recording: <c>X_events.tsv</c> for <c>X_emg.edf</c>.</summary>
internal static class BidsEvents
{
    private const string Ending = "_events.tsv";

    /// <summary>The path of the recording's table; null if it has none.</summary>
    public static string? Beside(string recording)
    {
        var stem = Stem(recording);
        var parts = Path.GetFileName(stem).Split('_');
        List<string> stems = [stem];

        // The last part is the kind of data. Recordings that were made at once, and differ only in that entity, share a table.
        if (parts is [_, .., var suffix] && suffix.All(char.IsAsciiLetter) && suffix != "events")
        {
            var folder = stem[..^Path.GetFileName(stem).Length];
            var shared = parts[..^1].Where(part => !part.StartsWith("recording-", StringComparison.Ordinal));
            stems.AddRange(folder + string.Join('_', parts[..^1]), folder + string.Join('_', shared));
        }

        return stems.Distinct().Select(start => start + Ending).FirstOrDefault(File.Exists);
    }

    /// <summary>Puts the table's events in place of the file's own markers, which such a table repeats or corrects.</summary>
    public static Recording Attach(Recording recording, SourceFile file)
    {
        if (Beside(file.Path) is not { } path)
        {
            return recording;
        }

        List<string> warnings = [.. recording.Warnings];
        try
        {
            var sidecar = Stem(file.Path) + ".json";
            var isPhysio = sidecar.EndsWith("_physio.json", StringComparison.Ordinal) && File.Exists(sidecar);
            var markers = Read(file, TextTable.Read(path), warnings).ToArray(isPhysio ? StartTime(file, sidecar) : 0);
            var others = recording.Events.Where(e => e.Kind != EventKind.Marker);
            return recording with { Events = EventList.InOrder([.. others, .. markers]), Warnings = warnings };
        }
        catch (RecordingFormatException error)
        {
            // The samples are not in doubt, and most studies use no events.
            return recording with { Warnings = [.. warnings, $"The events.tsv beside it is not used. {error.Reason}"] };
        }
    }

    private static string Stem(string path) => Path.ChangeExtension(Gzip.Unzipped(path), null);

    private static EventList Read(SourceFile file, IReadOnlyList<TextRow> rows, List<string> warnings)
    {
        var headings = rows.Take(1).SelectMany(row => row.Cells).Select(cell => cell.ToLowerInvariant()).ToList();
        var (onset, duration) = (headings.IndexOf("onset"), headings.IndexOf("duration"));
        var (type, value) = (headings.IndexOf("trial_type"), headings.IndexOf("value"));
        if (onset < 0 || (type < 0 && value < 0))
        {
            throw file.Error("It needs the column onset, and trial_type or value.");
        }

        var (events, incomplete) = (new EventList(file), 0);
        foreach (var row in rows.Skip(1))
        {
            var label = Cell(row, type) ?? Cell(row, value);
            incomplete += events.Add(Seconds(row, onset) ?? double.NaN, Seconds(row, duration), label) ? 0 : 1;
        }

        if (incomplete > 0)
        {
            warnings.Add(Sentence.Of($"Rows of the events.tsv with no onset or no label are left out: {incomplete:N0}."));
        }

        return events;

        static string? Cell(TextRow row, int column) =>
            row.Cells.ElementAtOrDefault(column) is { Length: > 0 } cell and not ("n/a" or "N/A") ? cell : null;

        double? Seconds(TextRow row, int column) => Cell(row, column) is { } cell
            ? HeaderText.Number(cell) ?? throw file.Error($"Line {row.Line}, column {column + 1}, is not a number of seconds.")
            : null;
    }

    // A physiological recording may start before or after the run from which the onsets count.
    private static double StartTime(SourceFile file, string path)
    {
        try
        {
            using var json = JsonDocument.Parse(TextFile.ReadAllText(path, Limits.HeaderBytes));
            return json.RootElement.TryGetProperty("StartTime", out var start) ? (double)start.GetDecimal() : 0;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw file.Error("The StartTime in the recording's .json file cannot be read.", error);
        }
    }
}
