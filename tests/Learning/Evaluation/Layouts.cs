using Biosweep.Learning.Evaluation;

namespace Biosweep.Tests.Learning.Evaluation;

internal static class Layouts
{
    /// <summary>A recording for each entry, with a row for each letter of its classes: a, b or c.</summary>
    public static RowLayout Of(params IEnumerable<(string Subject, string Group, string Rows)> recordings)
    {
        var all = recordings.ToList();
        int[] labels = [.. all.SelectMany(recording => recording.Rows).Select(letter => letter - 'a')];
        return new(
            labels,
            labels.Contains(2) ? ["a", "b", "c"] : ["a", "b"],
            [.. all.SelectMany((recording, index) => recording.Rows.Select(_ => index))],
            [.. all.Select((recording, index) => new RecordingInfo($"r{index}", recording.Subject, recording.Group))]);
    }

    /// <summary>A subject for each entry, who is also their own group.</summary>
    public static RowLayout BySubject(params IEnumerable<string> rows) => Of(rows.Select((own, i) => ($"s{i}", $"s{i}", own)));
}
