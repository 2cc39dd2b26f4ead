using System.CommandLine;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Biosweep.Client.Output;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Quality;

namespace Biosweep.Client.Commands;

/// <summary>Shows what a file holds, as it will be read for a study.</summary>
internal sealed class InspectCommand : Verb
{
    private readonly Argument<string> _file = new("file") { Description = "A recording; for a WFDB record, its .hea file." };

    private readonly Option<double?> _rate = new("--rate")
    {
        Description = "Samples a second, for a file that states no rate.",
        HelpName = "HZ",
        CustomParser = ParseRate,
    };

    private readonly Option<string?> _annotations = new("--annotations")
    {
        Description = "The extension or the path of the beat annotations. By default, a .atr beside a WFDB record.",
        HelpName = "EXT",
    };

    private readonly Option<bool> _json = JsonOption();

    public InspectCommand()
        : base(
            "inspect",
            "Show a recording's channels, rates, units, annotations and quality warnings.",
            "biosweep inspect biceps.csv --rate 1000",
            "biosweep inspect 100.hea --annotations qrs --json")
    {
        Add(_file);
        Add(_rate);
        Add(_annotations);
        Add(_json);
    }

    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var options = new ReadOptions { Rate = args.GetValue(_rate), Annotations = args.GetValue(_annotations) };
        var recording = RecordingFile.Read(args.GetRequiredValue(_file), options, out var format);
        var channels = recording.Channels.Select((channel, i) => ChannelSummary.Of(i + 1, channel, cancellation)).ToArray();
        var warnings = Warnings(recording, channels);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(json => Write(json, format, recording, channels, warnings));
        }
        else
        {
            Print(terminal, format, recording, channels);
            terminal.Out.Flush();
            warnings.ForEach(warning => terminal.Warn(warning.Message));
        }

        return Task.FromResult(0);
    }

    private static double? ParseRate(System.CommandLine.Parsing.ArgumentResult argument)
    {
        if (double.TryParse(argument.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var rate) &&
            Limits.IsRate(rate))
        {
            return rate;
        }

        argument.AddError("--rate takes the number of samples a second, such as 1000 or 1925.9.");
        return null;
    }

    private static List<Warning> Warnings(Recording recording, ChannelSummary[] channels)
    {
        List<Warning> warnings = [.. recording.Warnings.Select(message => new Warning("format", message))];
        if (recording.Channels.Any(channel => channel.Rate is null && channel.Samples.Length > 0))
        {
            warnings.Add(new("rate", "The file states no sampling rate. Give it with --rate, or as rate_hz in a manifest."));
        }

        foreach (var summary in channels)
        {
            var title = summary.Channel.Name is { } name ? $"Channel {summary.Number} ({name})" : $"Channel {summary.Number}";
            warnings.AddRange(summary.Flaws.Select(flaw => new Warning(flaw.Kind, $"{title}: {flaw.Message}", summary.Number)));
        }

        return warnings;
    }

    private static IEnumerable<IGrouping<string, Annotation>> Beats(Recording recording) =>
        (recording.Annotations ?? []).Where(annotation => annotation.IsBeat).GroupBy(beat => beat.Label)
            .OrderByDescending(beats => beats.Count());

    // Padded by hand: loading the library for tables would take longer than reading most files.
    private static void Print(Terminal terminal, RecordingFormat format, Recording recording, ChannelSummary[] channels)
    {
        string[][] rows =
        [
            ["#", "Name", "Unit", "Rate (Hz)", "Samples", "Seconds", "Missing", "Pauses", "Min", "Max", "Mean"],
            .. channels.Select(row => (string[])
            [
                Text(row.Number, "0"), Terminal.Plain(row.Channel.Name ?? "-"), Terminal.Plain(row.Channel.Unit ?? "-"),
                Text(row.Channel.Rate, "G7"), Text(row.Channel.Samples.Length, "N0"),
                Text(row.Channel.Samples.Length / row.Channel.Rate, "#,0.###"), Text(row.Missing, "N0"),
                Text(row.Channel.Discontinuities.Count, "N0"), Text(row.Min, "G6"), Text(row.Max, "G6"), Text(row.Mean, "G6"),
            ]),
        ];
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        terminal.Say($"Format: {format.Summary}");
        foreach (var row in rows)
        {
            terminal.Say(
                string.Join("  ", row.Select((cell, i) => i is 1 or 2 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))));
        }

        var beats = string.Join(", ", Beats(recording).Select(beats => $"{Text(beats.Count(), "N0")} {beats.Key}"));
        terminal.Say(recording.Annotations switch
        {
            null or [] => "Annotations: none",
            var all when beats.Length > 0 => $"Annotations: {Text(all.Count, "N0")}; beats: {beats}",
            var all => $"Annotations: {Text(all.Count, "N0")}, none taken for a beat (see --annotations)",
        });

        static string Text(double? number, string format) => number?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
    }

    private static void Write(
        Utf8JsonWriter json, RecordingFormat format, Recording recording, ChannelSummary[] channels, List<Warning> warnings)
    {
        json.WriteStartObject();
        json.WriteString("format", format.Name);
        json.WriteStartArray("channels");
        foreach (var summary in channels)
        {
            json.WriteStartObject();
            json.WriteString("name", summary.Channel.Name);
            json.WriteString("unit", summary.Channel.Unit);
            Number("rate_hz", summary.Channel.Rate);
            Number("samples", summary.Channel.Samples.Length);
            Number("missing", summary.Missing);
            Number("discontinuities", summary.Channel.Discontinuities.Count);
            Number("min", summary.Min);
            Number("max", summary.Max);
            Number("mean", summary.Mean);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        Number("annotations", recording.Annotations?.Count);
        json.WriteStartObject("beats");
        foreach (var beats in Beats(recording))
        {
            Number(beats.Key, beats.Count());
        }

        json.WriteEndObject();
        json.WriteStartArray("warnings");
        foreach (var warning in warnings)
        {
            json.WriteStartObject();
            json.WriteString("kind", warning.Kind);
            json.WriteString("message", warning.Message);
            Number("channel", warning.Channel);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void Number(string name, double? value)
        {
            if (value is { } number && double.IsFinite(number))
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }

    private sealed record Warning(string Kind, string Message, int? Channel = null);

    /// <summary>The extremes and the mean are of the samples present, and null if there are none.</summary>
    private sealed record ChannelSummary(int Number, Channel Channel, int Missing, double? Min, double? Max, double? Mean)
    {
        public IReadOnlyList<QualityFlaw> Flaws { get; } = SignalQuality.Check(Channel);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static ChannelSummary Of(int number, Channel channel, CancellationToken cancellation)
        {
            var (length, present, sum) = (channel.Samples.Length, 0, 0.0);
            var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
            var buffer = new double[Math.Min(length, 4096)];
            for (var start = 0; start < length; start += buffer.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                var block = buffer.AsSpan(0, Math.Min(buffer.Length, length - start));
                channel.Samples.CopyTo(start, block);
                foreach (var value in block)
                {
                    if (!double.IsNaN(value))
                    {
                        (min, max) = (value < min ? value : min, value > max ? value : max);
                        (sum, present) = (sum + value, present + 1);
                    }
                }
            }

            return present > 0
                ? new(number, channel, length - present, min, max, sum / present)
                : new(number, channel, length, null, null, null);
        }
    }
}
