using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Prints one file's features, each channel by itself.</summary>
internal sealed class FeaturesCommand : Verb
{
    private const string None = "none";

    private readonly Argument<string> _file = new("FILE") { Description = "A recording." };
    private readonly Option<string> _channel =
        Text("--channel", "N|NAME", "One channel, by number from 1 or by name. Default: all.");
    private readonly Option<string> _rate = Text("--rate", "HZ", "The sampling rate, for a file that states none.");
    private readonly Option<string> _sets =
        Text("--set", "A,B", $"From {Choices(false)}; with --beats, {Choices(true)}. Default: all.");
    private readonly Option<string> _start = Text("--start", "S", "Seconds to skip.");
    private readonly Option<string> _duration = Text("--duration", "S", "Seconds to keep at the most.");
    private readonly Option<string> _band =
        Text("--band", "LOW-HIGH|none", "The band-pass in Hz. Default: 10-500, or 0.5-40 with --beats.");
    private readonly Option<string> _notch = Text("--notch", "HZ", "The mains frequency to remove.");
    private readonly Option<string> _resample =
        Text("--resample", "HZ|none", "The rate to resample to. Default: none, or 256 with --beats.");
    private readonly Option<string> _window = Text("--window", "S", "A row for each window of this many seconds.");
    private readonly Option<string> _step = Text("--step", "S", "Seconds between windows' starts. Default: the window.");
    private readonly Option<bool> _beats =
        new("--beats") { Description = "A row for each heartbeat, annotated or else detected." };
    private readonly Option<string> _annotations =
        Text("--annotations", "EXT|FILE", "The beat annotations. Default: a .atr beside the record.");
    private readonly Option<bool> _json = JsonOption();

    public FeaturesCommand()
        : base(
            "features",
            "Print one file's features as CSV.",
            "biosweep features emg.txt --rate 1000 --set sodp,entropy --window 5",
            "biosweep features 100.hea --beats --channel MLII --set rhythm --json")
    {
        Add(_file);
        foreach (var option in (Option[])
            [_channel, _rate, _sets, _start, _duration, _band, _notch, _resample, _window, _step, _beats, _annotations, _json])
        {
            Add(option);
        }
    }

    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetRequiredValue(_file);
        var recipe = Recipe(args);
        var recording = RecordingFile.Read(path, new() { Rate = Rate(args), Annotations = args.GetValue(_annotations) });
        foreach (var warning in recording.Warnings)
        {
            terminal.Warn(warning);
        }

        var rows = new FeatureRows(recipe);
        var unusable = new List<Problem>();
        foreach (var index in Channels(args, recording, path))
        {
            cancellation.ThrowIfCancellationRequested();
            var label = Label(recording, index);
            try
            {
                var table = recording.Channels[index].Rate is null
                    ? throw new UnusableSignalException("It states no sampling rate; give one with --rate.")
                    : FeatureExtractor.Extract(recording, recipe with { Channels = [new() { Number = index + 1 }] });
                rows.Add(label, table);
                Report(table, label, terminal);
            }
            catch (UnusableSignalException reason)
            {
                unusable.Add(new($"{path}, channel {label}", reason.Message));
            }
        }

        if (rows.IsEmpty)
        {
            var oneReason = unusable.Count > 1 && unusable.TrueForAll(problem => problem.Message == unusable[0].Message);
            throw oneReason ? new InputException(path, unusable[0].Message) : new InputException(unusable);
        }

        unusable.ForEach(problem => terminal.Warn($"{problem} The channel is left out."));
        if (args.GetValue(_json))
        {
            terminal.WriteJson(rows.Write);
        }
        else
        {
            rows.Write(new CsvWriter(terminal.Out));
        }

        return Task.FromResult(0);
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static string Choices(bool beats) => string.Join(", ", FeatureSets.Names(beats));

    /// <summary>The channel's name, with its number if another has the same, or its number alone.</summary>
    private static string Label(Recording recording, int index) => recording.Channels[index].Name switch
    {
        null or "" => $"{index + 1}",
        var name when recording.Channels.Count(channel => channel.Name == name) > 1 => $"{name} ({index + 1})",
        var name => name,
    };

    private static void Report(FeatureTable table, string label, Terminal terminal)
    {
        if (table.BeatsDetected)
        {
            terminal.Note($"Channel {label}: with no beat annotations, the beats were detected and have no symbol.");
        }

        foreach (var warning in table.Warnings)
        {
            terminal.Warn($"Channel {label}: {warning}");
        }
    }

    private static double? Number(ParseResult args, Option<string> option) => args.GetValue(option) switch
    {
        null => null,
        var text when NumberText.Parse(text) is { } number => number,
        var text => throw new InputException(option.Name, $"'{text}' is not a number; write one like 50 or 0.5."),
    };

    private double? Rate(ParseResult args) =>
        Number(args, _rate) is var rate && rate <= 0
            ? throw new InputException(_rate.Name, "The rate must be above 0 Hz.")
            : rate;

    private FeatureRecipe Recipe(ParseResult args)
    {
        var beats = args.GetValue(_beats);
        var usual = beats ? SignalRecipe.Ecg : SignalRecipe.Emg;
        var signal = new SignalRecipe
        {
            Start = Number(args, _start) ?? 0,
            Duration = Number(args, _duration),
            Band = args.GetValue(_band) is { } band ? Band(band) : usual.Band,
            Notch = args.GetValue(_notch) == None ? null : Number(args, _notch),
            Resample = args.GetValue(_resample) == None ? null : Number(args, _resample) ?? usual.Resample,
            Window = Number(args, _window),
            Step = Number(args, _step),
        };
        var sets = args.GetValue(_sets)?.Split([',', '+'], StringSplitOptions.TrimEntries) ?? FeatureSets.Names(beats);
        var recipe = new FeatureRecipe([new() { Number = 1 }], signal, sets, beats ? new() : null);
        List<Problem> problems = [.. FeatureRules.Check(recipe).Select(fault => new Problem("", fault))];
        return problems.Count == 0 ? recipe : throw new InputException(problems);
    }

    private Band? Band(string text) =>
        text == None ? null
        : text.Split('-') is [var from, var to] && (NumberText.Parse(from), NumberText.Parse(to)) is ({ } low, { } high)
            ? new(low, high)
        : throw new InputException(_band.Name, $"'{text}' is not a band; write its edges in Hz, like 10-500, or none.");

    private IEnumerable<int> Channels(ParseResult args, Recording recording, string path)
    {
        try
        {
            return args.GetValue(_channel) is { } choice
                ? [ChannelChoice.Parse(choice).IndexIn([.. recording.Channels.Select(channel => channel.Name)])]
                : recording.Channels.Count > 0
                    ? Enumerable.Range(0, recording.Channels.Count)
                    : throw new InputException(path, "It has no channels.");
        }
        catch (UnusableSignalException reason)
        {
            throw new InputException(path, reason.Message);
        }
    }
}
