using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>signal</c>, <c>beats</c>, <c>events</c> and <c>channels</c>.</summary>
internal static class SignalReader
{
    /// <summary>Every way of preparing the signal that the section lists. With one, no key is swept.</summary>
    public static SignalSweep Sweep(StudySection signal, SignalRecipe usual, bool hasBeats)
    {
        var before = signal.Faults.Count;
        var (windows, step) = (Numbers(signal, "window", usual: null), signal.Number("step"));
        if (hasBeats && (windows[0] ?? step) is not null)
        {
            var key = windows[0] is null ? "step" : "window";
            signal.Refuse(key, $"'{key}' cannot go with 'beats': a row is either a window or a heartbeat. Remove one of them.");
            windows = [null];
        }
        else if (windows.Count > 1 && windows.Contains(null) && signal.Faults.Count == before)
        {
            signal.Refuse("window", "A sweep of 'window' cannot hold none: every trial needs rows of one kind.");
        }
        else if (windows[0] is null && step is not null && signal.Faults.Count == before)
        {
            signal.Refuse(
                "step", "'step' is the time from one window to the next, so it needs 'window'. Add that, or remove 'step'.");
        }

        var common = new SignalRecipe
        {
            Start = signal.Number("start") ?? 0,
            Duration = signal.Number("duration"),
            Notch = signal.Number("notch"),
            Harmonics = (int?)signal.Number("harmonics"),
            Causal = signal.Flag("causal"),
            Step = windows[0] is null ? null : step,
        };
        if (windows.Max() > common.Duration)
        {
            signal.Refuse("window", "'window' is longer than 'duration', so no recording would give a row. Both are in seconds.");
        }

        if (common is { Harmonics: not null, Notch: null })
        {
            signal.Refuse("harmonics", "'harmonics' counts multiples of the mains frequency, so it needs 'notch', such as 50.");
        }

        var bands = Alternatives(signal, "band").ConvertAll(node => Band(signal, node, usual.Band));
        var channels = Alternatives(signal, "channels").ConvertAll(node => Channels(node, signal.Faults));
        var rates = Numbers(signal, "resample", usual.Resample);
        var counts =
            new[] { ("channels", channels.Count), ("band", bands.Count), ("resample", rates.Count), ("window", windows.Count) };
        List<string> keys = [.. counts.Where(count => count.Item2 > 1).Select(count => count.Item1)];
        var variants = (
            from chosen in channels
            from band in bands
            from rate in rates
            from window in windows
            select new SignalVariant(common with { Band = band, Resample = rate, Window = window }, chosen))
            .Take(StudyLimits.Variants + 1).ToList();
        var sweep = new SignalSweep(keys, variants);
        if (variants.Count > StudyLimits.Variants)
        {
            signal.Refuse(
                keys[0], $"The lists under 'signal' give more than {StudyLimits.Variants} combinations. Sweep fewer values.");
        }
        else if (signal.Faults.Count == before
            && variants.DistinctBy(one => sweep.SettingsOf(one).ToJsonString()).Count() < variants.Count)
        {
            signal.Refuse(keys[0], "A list under 'signal' holds a value twice. Remove one.");
        }

        return signal.Faults.Count == before ? sweep : new([], variants[..1]);
    }

    public static BeatWindow Window(StudySection beats)
    {
        var usual = new BeatWindow();
        return new((int?)beats.Number("before") ?? usual.Before, (int?)beats.Number("after") ?? usual.After);
    }

    public static EventRule? Events(StudySection root)
    {
        if (!root.Has("events"))
        {
            return null;
        }

        var events = root.Child("events", StudyKeys.Events);
        var (channel, from, trim) = (events.Text("channel"), events.Word("from"), events.Number("trim") ?? 0);
        if (root.Has("beats") || events.Has("channel") == events.Has("from"))
        {
            root.Refuse("events", root.Has("beats")
                ? "'events' cannot go with 'beats', which have their own symbols. Remove one of them."
                : "'events' needs either 'channel', such as { channel: class }, or 'from': annotations, rhythm or manifest.");
            return null;
        }

        return channel is not null ? new(EventSource.Channel) { Channel = ChannelChoice.Parse(channel), Trim = trim }
            : from is not null ? new(Enum.Parse<EventSource>(from, ignoreCase: true)) { Trim = trim }
            : null;
    }

    public static IReadOnlyList<ChannelChoice>? Channels(Node? node, FileProblems faults)
    {
        List<ChannelChoice> channels = [];
        foreach (var text in node is null ? [] : Values.Texts(node, "channels", faults) ?? [])
        {
            if (NumberText.Parse(text.Text) < 1)
            {
                faults.Add(text.Line, $"There is no channel {text.Shown}: channels are numbered from 1.");
            }
            else
            {
                channels.Add(ChannelChoice.Parse(text.Text));
            }
        }

        return channels.Count > 0 ? channels : null;
    }

    // One value of these keys is a list already, so only a list that holds lists is a sweep.
    private static List<Node?> Alternatives(StudySection signal, string key) =>
        signal[key] is ListNode list && list.Values.Any(item => item is ListNode) ? [.. list.Values] : [signal[key]];

    private static List<double?> Numbers(StudySection signal, string key, double? usual) =>
        signal[key] is ListNode { Values.Count: > 0 } list
            ? [.. list.Values.Select(item => Values.Setting(item, signal.Rule(key), signal.Faults)?.Number)]
            : [signal.Number(key, usual)];

    private static Band? Band(StudySection signal, Node? node, Band? usual)
    {
        switch (node)
        {
            case null:
                return usual;
            case TextNode { Text: StudyKeys.None }:
                return null;
            case ListNode { Values: [TextNode first, TextNode second] }
                when NumberText.Parse(first.Text) is > 0 and var low
                    && NumberText.Parse(second.Text) is <= StudyLimits.HighestFrequency and var high && low < high:
                return new(low, high);
            default:
                signal.Refuse(
                    "band",
                    "'band' must be none, or a lower edge above 0 and a higher one, in Hz, such as [10, 500] or [0.5, 40].");
                return usual;
        }
    }
}
