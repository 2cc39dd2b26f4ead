using Biosweep.Hub.Shell;
using Biosweep.Studies.Datasets;

namespace Biosweep.Hub.Site;

/// <summary>A recording's outline in words.</summary>
internal static class Descriptions
{
    public static string Channels(StoredContent content) => string.Join("; ", content.Channels
        .Select((channel, i) => (Name: channel.Name ?? Sentence.Of($"{i + 1}"), Channel: channel))
        .GroupBy(one => Sentence.Of(
            $"{one.Channel.Samples:N0} samples in {one.Channel.Unit ?? "no unit"} at {one.Channel.Rate:G7} Hz"))
        .Select(alike => $"{string.Join(", ", alike.Select(one => one.Name))}: {alike.Key}"));

    public static string Signal(StoredContent content) => content.IsKept ? "stays here" : Formats.Bytes(content.Bytes);

    /// <summary>Its beats, markers and runs of labels, with every text that they carry. Empty if it has none.</summary>
    public static string Annotations(StoredContent content)
    {
        var events = (content.Events ?? []).Concat(content.Channels.SelectMany(channel => channel.Runs ?? [])).ToList();
        (int Count, string Noun, IEnumerable<string> Texts)[] kinds =
        [
            (content.Beats.Sum(beats => beats.Count), "beat", content.Beats.Select(beats => beats.Symbol)),
            (events.Count, "event", events.Select(item => item.Label).Distinct()),
        ];
        return Wording.Few(kinds.Where(kind => kind.Count > 0)
            .Select(kind => $"{Wording.Count(kind.Count, kind.Noun)} ({Wording.Few(kind.Texts, most: 30)})"));
    }
}
