using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>signal</c>, <c>beats</c> and <c>channels</c>.</summary>
internal static class SignalReader
{
    public static SignalRecipe Recipe(StudySection signal, bool hasBeats)
    {
        var usual = hasBeats ? SignalRecipe.Ecg : SignalRecipe.Emg;
        var before = signal.FileProblems.Count;
        var (window, step) = (signal.Number("window"), signal.Number("step"));
        if (hasBeats && (window ?? step) is not null)
        {
            var key = window is null ? "step" : "window";
            signal.Refuse(key, $"'{key}' cannot go with 'beats': a row is either a window or a heartbeat. Remove one of them.");
            window = null;
        }
        else if (window is null && step is not null && signal.FileProblems.Count == before)
        {
            signal.Refuse(
                "step", "'step' is the time from one window to the next, so it needs 'window'. Add that, or remove 'step'.");
        }

        var recipe = new SignalRecipe
        {
            Start = signal.Number("start") ?? 0,
            Duration = signal.Number("duration"),
            Band = Band(signal, usual.Band),
            Notch = signal.Number("notch"),
            Resample = signal.Number("resample", usual.Resample),
            Window = window,
            Step = window is null ? null : step,
        };
        if (recipe.Window > recipe.Duration)
        {
            signal.Refuse("window", "'window' is longer than 'duration', so no recording would give a row. Both are in seconds.");
        }

        return recipe;
    }

    public static BeatWindow Window(StudySection beats)
    {
        var usual = new BeatWindow();
        return new((int?)beats.Number("before") ?? usual.Before, (int?)beats.Number("after") ?? usual.After);
    }

    public static IReadOnlyList<ChannelChoice>? Channels(StudySection section)
    {
        List<ChannelChoice> channels = [];
        foreach (var text in section.Texts("channels") ?? [])
        {
            if (NumberText.Parse(text.Text) < 1)
            {
                section.FileProblems.Add(text.Line, $"There is no channel {text.Shown}: channels are numbered from 1.");
            }
            else
            {
                channels.Add(ChannelChoice.Parse(text.Text));
            }
        }

        return channels.Count > 0 ? channels : null;
    }

    private static Band? Band(StudySection signal, Band? usual)
    {
        switch (signal["band"])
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
