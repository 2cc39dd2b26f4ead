using System.CommandLine;
using Biosweep.Application.Inspecting;
using Biosweep.Client.Output;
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
    private readonly Option<string> _channel = Valued<string>(
        "--channel", "N|NAME", "One channel, by number from 1 or by name. Default: all.");
    private readonly Option<string> _rate = Valued<string>("--rate", "HZ", "The sampling rate, for a file that states none.");
    private readonly Option<string> _sets = Valued<string>(
        "--set",
        "A,B",
        $"From {Choices(false)}; with --beats, {Choices(true)}; or one feature, such as hudgins.mav. "
            + "Default: the first six, or with --beats the first three.");
    private readonly Option<string> _start = Valued<string>("--start", "S", "Seconds to skip.");
    private readonly Option<string> _duration = Valued<string>("--duration", "S", "Seconds to keep at the most.");
    private readonly Option<string> _band = Valued<string>(
        "--band", "LOW-HIGH|none", "The band-pass in Hz. Default: 10-500, or 0.5-40 for the ECG sets.");
    private readonly Option<string> _notch = Valued<string>("--notch", "HZ", "The mains frequency to remove.");
    private readonly Option<string> _resample = Valued<string>(
        "--resample", "HZ|none", "The rate to resample to. Default: none, or 256 with --beats.");
    private readonly Option<string> _window = Valued<string>("--window", "S", "A row for each window of this many seconds.");
    private readonly Option<string> _step = Valued<string>(
        "--step", "S", "Seconds between windows' starts. Default: the window.");
    private readonly Option<bool> _beats =
        new("--beats") { Description = "A row for each heartbeat, annotated or else detected." };
    private readonly Option<string> _annotations = Valued<string>(
        "--annotations", "EXT|FILE", "The beat annotations. Default: a .atr beside the record.");
    private readonly Option<bool> _json = JsonOption();

    public FeaturesCommand()
        : base(
            "features",
            "Print one file's features as CSV.",
            "biosweep features emg.txt --rate 1000 --set sodp,entropy --window 5",
            "biosweep features 100.hea --beats --channel MLII --set rhythm --json")
    {
        Add(_file, _channel, _rate, _sets, _start, _duration, _band, _notch, _resample, _window, _step, _beats, _annotations,
            _json);
    }

    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var recipe = Recipe(args);
        var reading = new ReadOptions { Rate = Rate(args), Annotations = args.GetValue(_annotations) };
        var table = FeatureListing.Of(args.GetRequiredValue(_file), reading, recipe, terminal, cancellation);
        terminal.Write(table, args.GetValue(_json));
        return Task.FromResult(0);
    }

    private static string Choices(bool beats) => string.Join(", ", FeatureSets.Names(beats));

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
        var sets = args.GetValue(_sets)?.Split([',', '+'], StringSplitOptions.TrimEntries) ?? FeatureSets.Defaults(beats);
        var usual = beats ? SignalRecipe.Ecg : FeatureSets.DefaultSignal(sets);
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
        ChannelChoice[] channels = args.GetValue(_channel) is { } choice ? [ChannelChoice.Parse(choice)] : [];
        return new(channels, signal, sets, beats ? new() : null);
    }

    private Band? Band(string text) =>
        text == None ? null
        : text.Split('-') is [var from, var to] && (NumberText.Parse(from), NumberText.Parse(to)) is ({ } low, { } high)
            ? new(low, high)
        : throw new InputException(_band.Name, $"'{text}' is not a band; write its edges in Hz, like 10-500, or none.");
}
