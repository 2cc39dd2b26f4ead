using System.Globalization;
using System.Text.Json;
using Biosweep.Application.Inspecting;
using Biosweep.Client.Output;
using Biosweep.Studies.Experiments;

namespace Biosweep.Client.Views;

/// <summary>An inspection as text, or as JSON.</summary>
internal static class InspectionView
{
    public static void Print(Terminal terminal, Inspection inspection)
    {
        string[] heading = ["#", "Name", "Unit", "Rate (Hz)", "Samples", "Seconds", "Missing", "Pauses", "Min", "Max", "Mean"];
        terminal.Say($"Format: {inspection.Format.Summary}");
        Listing.Print(terminal, [heading, .. inspection.Channels.Select(Row)], column => column is not (1 or 2));

        var beats = string.Join(", ", inspection.Beats().Select(beats => $"{Text(beats.Count(), "N0")} {beats.Key}"));
        terminal.Say(inspection.Recording.Annotations switch
        {
            null or [] => "Annotations: none",
            var all when beats.Length > 0 => $"Annotations: {Text(all.Count, "N0")}; beats: {beats}",
            var all => $"Annotations: {Text(all.Count, "N0")}, none taken for a beat (see --annotations)",
        });
        terminal.Out.Flush();
        inspection.Warnings().ForEach(warning => terminal.Warn(warning.Message));
    }

    public static void Write(Utf8JsonWriter json, Inspection inspection)
    {
        json.WriteStartObject();
        json.WriteString("format", inspection.Format.Name);
        json.WriteObjects("channels", inspection.Channels, summary =>
        {
            json.WriteString("name", summary.Channel.Name);
            json.WriteString("unit", summary.Channel.Unit);
            json.WriteNumberOrNull("rate_hz", summary.Channel.Rate);
            json.WriteNumberOrNull("samples", summary.Channel.Samples.Length);
            json.WriteNumberOrNull("missing", summary.Missing);
            json.WriteNumberOrNull("discontinuities", summary.Channel.Discontinuities.Count);
            json.WriteNumberOrNull("min", summary.Min);
            json.WriteNumberOrNull("max", summary.Max);
            json.WriteNumberOrNull("mean", summary.Mean);
        });
        json.WriteNumberOrNull("annotations", inspection.Recording.Annotations?.Count);
        json.WriteStartObject("beats");
        foreach (var beats in inspection.Beats())
        {
            json.WriteNumberOrNull(beats.Key, beats.Count());
        }

        json.WriteEndObject();
        json.WriteObjects("warnings", inspection.Warnings(), warning =>
        {
            json.WriteString("kind", warning.Kind);
            json.WriteString("message", warning.Message);
            json.WriteNumberOrNull("channel", warning.Channel);
        });
        json.WriteEndObject();
    }

    private static string[] Row(ChannelSummary summary)
    {
        var channel = summary.Channel;
        return
        [
            Text(summary.Number, "0"), channel.Name ?? "-", channel.Unit ?? "-", Text(channel.Rate, "G7"),
            Text(channel.Samples.Length, "N0"), Text(channel.Samples.Length / channel.Rate, "#,0.###"),
            Text(summary.Missing, "N0"), Text(channel.Discontinuities.Count, "N0"),
            Text(summary.Min, "G6"), Text(summary.Max, "G6"), Text(summary.Mean, "G6"),
        ];
    }

    private static string Text(double? number, string format) => number?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
}
