using System.Globalization;
using Biosweep.Application.Inspecting;
using Biosweep.Client.Output;

namespace Biosweep.Client.Views;

/// <summary>An inspection, for a person to read.</summary>
internal static class InspectionView
{
    public static void Print(Terminal terminal, Inspection inspection)
    {
        string[] heading = ["#", "Name", "Unit", "Rate (Hz)", "Samples", "Seconds", "Missing", "Pauses", "Min", "Max", "Mean"];
        terminal.Say($"Format: {inspection.FormatSummary}");
        Listing.Print(terminal, [heading, .. inspection.Channels.Select(Row)], column => column is not (1 or 2));

        var beats = string.Join(", ", inspection.Beats.Select(beats => $"{Text(beats.Value, "N0")} {beats.Key}"));
        terminal.Say(inspection.Annotations switch
        {
            null or 0 => "Annotations: none",
            var all when beats.Length > 0 => $"Annotations: {Text(all, "N0")}; beats: {beats}",
            var all => $"Annotations: {Text(all, "N0")}, none taken for a beat (see --annotations)",
        });
        foreach (var source in inspection.Events.GroupBy(one =>
            one.Channel is null ? $"from: {one.From}" : $"channel: {one.Channel}"))
        {
            var labels = source.Select(one => $"{one.Label} ({Text(one.Count, "N0")}, {Text(one.Seconds, "#,0.#")} s)");
            terminal.Say($"Events {{ {source.Key} }}: {Wording.Few(labels, most: 60)}");
        }

        terminal.Out.Flush();
        inspection.Warnings.ToList().ForEach(warning => terminal.Warn(warning.Message));
    }

    private static string[] Row(ChannelSummary channel, int index) =>
    [
        Text(index + 1, "0"), channel.Name ?? "-", channel.Unit ?? "-", Text(channel.RateHz, "G7"), Text(channel.Samples, "N0"),
        Text(channel.Samples / channel.RateHz, "#,0.###"), Text(channel.Missing, "N0"), Text(channel.Discontinuities, "N0"),
        Text(channel.Min, "G6"), Text(channel.Max, "G6"), Text(channel.Mean, "G6"),
    ];

    private static string Text(double? number, string format) => number?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
}
