using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Quality;

/// <summary>What a channel holds.</summary>
internal enum ChannelRole
{
    /// <summary>A measurement, even if its electrode is dead.</summary>
    Signal,

    /// <summary>A class, cue, trigger or status word.</summary>
    Label,

    /// <summary>A sample or packet counter, or a clock.</summary>
    Counter,
}

/// <summary>Tells labels and counters from signals. An ordinary signal shows itself within a few hundred samples.</summary>
internal static class ChannelRoles
{
    private const int Block = 128;

    /// <summary>Assumed where the file states none.</summary>
    private const double UsualRate = 250;

    /// <summary>A label lasts at least this long on average, in seconds; a signal's held samples do not.</summary>
    private const double ShortestMeanRun = 0.1;

    private const int FewestRises = 32;
    private const int LargestCode = 255;
    private const int MostLevels = 256;

    private static readonly HashSet<string> LabelWords =
    [
        "label", "labels", "class", "classes", "gesture", "movement", "stimulus", "restimulus", "repetition", "rerepetition",
        "rep", "trial", "trigger", "triggers", "trig", "ttl", "sti", "stim", "cue", "prompt", "marker", "markers", "event",
        "events", "status", "sync", "annotation",
    ];

    private static readonly HashSet<string> CounterWords =
        ["counter", "count", "packet", "sequence", "seq", "frame", "sample", "index", "time", "timestamp", "clock", "tick"];

    private static readonly HashSet<string> FillerWords =
        ["id", "no", "nr", "number", "code", "ch", "channel", "in", "out", "value"];

    private static readonly HashSet<string> SignalWords = ["emg", "semg", "ecg", "ekg", "eeg", "eog", "exg", "lead", "electrode"];

    public static ChannelRole Of(Channel channel)
    {
        // The whole name must say so: "trigger point EMG" is a signal.
        var words = Words(channel.Name);
        if (words.Count > 0 && words.TrueForAll(LabelWords.Contains))
        {
            return ChannelRole.Label;
        }

        var rate = channel.Rate is > 0 and var stated ? stated : UsualRate;
        var runs = new RunCounts(briefBelow: Math.Max(2, ShortestMeanRun / 2 * rate));
        var all = new SampleRange(channel.Samples, 0, channel.Samples.Length);
        foreach (var block in all.Blocks(stackalloc double[Block]))
        {
            runs.Add(block);
            if (runs.QuickFalls >= FewestRises && runs.QuickFalls > 0.4 * runs.Rises)
            {
                return ChannelRole.Signal;
            }
        }

        var namedCounter = words.Count > 0 && words.TrueForAll(CounterWords.Contains);
        var electrode = words.Exists(SignalWords.Contains) || Units.Normalise(channel.Unit).Unit == "mV";
        return namedCounter && Advances(runs, fewestRises: 2) ? ChannelRole.Counter
            : HoldsCodes(all, runs, rate, electrode) ? ChannelRole.Label
            : Advances(runs, FewestRises) && (!electrode || runs.Rises > runs.Samples / 2) ? ChannelRole.Counter
            : ChannelRole.Signal;
    }

    /// <summary>Whether it only rises, or rises evenly and falls back in single steps, as a counter that wraps does.</summary>
    private static bool Advances(RunCounts runs, int fewestRises) =>
        runs.Rises >= fewestRises
        && 1000L * runs.RepeatedFalls <= runs.Rises
        && (100L * runs.Falls <= runs.Rises || (runs.Falls <= runs.Rises / 3 && runs.EvenRises >= 0.8 * runs.Rises));

    /// <summary>Whether it rests on a few values, and is not a dead electrode that moves now and then.</summary>
    private static bool HoldsCodes(SampleRange samples, RunCounts runs, double rate, bool electrode)
    {
        var changes = runs.Rises + runs.Falls;
        if (changes == 0 || runs.Samples < (changes + 1) * ShortestMeanRun * rate || LevelsOf(samples) is not { } levels)
        {
            return false;
        }

        var (min, max, whole) = (levels.Min(), levels.Max(), levels.All(double.IsInteger));
        var recurs = changes >= 2 * levels.Count;
        if (runs.BriefRuns > 0.1 * changes)
        {
            // A trigger's pulses are codes that rise from a resting level one at a time; an electrode's flicker is not.
            return !electrode && whole && min >= 0 && runs.BriefRuns >= 2 && 4L * runs.QuickFalls <= runs.BriefRuns;
        }

        return electrode ? recurs && min >= 0 && runs.BriefRuns == 0
            : whole ? changes >= 4 || (min >= -1 && max <= LargestCode)
            : changes >= 2 && runs.BriefRuns == 0 && (recurs || levels.All(level => double.IsInteger(level * 4)));
    }

    /// <summary>The distinct values, or null if they are too many for codes.</summary>
    private static HashSet<double>? LevelsOf(SampleRange samples)
    {
        var (levels, last) = (new HashSet<double>(), double.NaN);
        foreach (var block in samples.Blocks(stackalloc double[SampleRange.BlockLength]))
        {
            foreach (var value in block)
            {
                if (value != last && !double.IsNaN(value) && levels.Add(last = value) && levels.Count > MostLevels)
                {
                    return null;
                }
            }
        }

        return levels;
    }

    /// <summary>A name's words in lower case, less the fillers. A capital after a small letter starts a word.</summary>
    private static List<string> Words(string? name)
    {
        var words = new List<string>();
        for (int start = 0, end = 0; end < name?.Length; start = end)
        {
            if (!char.IsLetter(name[end++]))
            {
                continue;
            }

            while (end < name.Length && char.IsLetter(name[end]) && !(char.IsUpper(name[end]) && char.IsLower(name[end - 1])))
            {
                end++;
            }

            words.Add(name[start..end].ToLowerInvariant());
        }

        words.RemoveAll(FillerWords.Contains);
        return words;
    }
}
