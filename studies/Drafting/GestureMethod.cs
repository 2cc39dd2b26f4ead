namespace Biosweep.Studies.Drafting;

/// <summary>The method for gestures: short windows of every channel, and a linear discriminant.</summary>
internal static class GestureMethod
{
    private const double UsualWindow = 0.25;
    private const double LongestTrim = 0.25;
    private const int FewestSamples = 20;
    private const int QuickWindows = 40_000;

    // Covariance has a feature for each pair of channels.
    private const int MostPairedChannels = 16;

    public static Method For(Labelling labels, ChannelSelection channels)
    {
        var (rate, seconds, count) = (channels.Rates.DefaultIfEmpty(1000).First(), labels.UsualSeconds, channels.Channels.Count);
        var shortest = Math.Ceiling(100 * FewestSamples / rate) / 100;
        var window = Math.Max(shortest, Math.Min(UsualWindow, RoundedDown(seconds / 2)));

        // Windows overlap only while a first run stays quick, and leave gaps only in a very large study.
        var windows = QuickWindows / Math.Max(1, count / 8.0);
        var step = Math.Min(
            Method.StepFor(labels, Math.Round(window / 5, 3), windows), Method.StepFor(labels, window, 8 * windows));

        // A wearer follows a cue late, so the ends of an event hold some of its neighbours.
        var room = Math.Min(seconds / 8, (seconds - window) / 4);
        var trim = labels.Events is null ? 0 : Math.Clamp(RoundedDown(room), 0, LongestTrim);
        var isEnvelope = channels.Kind == SignalKind.Envelope || rate < 100;
        string[] features = isEnvelope ? ["level", "amplitude"]
            : count > MostPairedChannels ? ["level", "hudgins"]
            : count > 2 ? ["level+covariance", "level", "level+spectrum"]
            : ["level+spectrum+ar+tdpsd", "hudgins+ar"];

        // Equal priors keep long pauses from outweighing the gestures. Few repetitions call for much shrinkage.
        static string Lda(string shrinkage) => $"lda: {{ shrinkage: {shrinkage}, weights: balanced }}";
        return new(
            labels.VariesWithinSubjects ? "EMG of gestures or movements" : "EMG with labelled events",
            [
                isEnvelope ? "band: none   # the signal looks rectified or smoothed, and a filter would remove its level"
                    : $"band: [10, 450]   # Hz, or none{(rate <= 900 ? "; at this rate, a high-pass alone" : "")}",
                channels.Mains is { } mains && !isEnvelope ? $"notch: {mains}   # Hz; most channels have mains hum"
                    : "# notch: 50   # the mains frequency, in Hz",
                .. Method.Windows(window, step),
            ],
            [new($"[{string.Join(", ", features)}]", Lda("[0.05, 0.3]")), new(features[0], Lda("0.2"))])
        {
            Trim = trim,
            Shortest = window + (2 * trim),
            PerSubject = labels.VariesWithinSubjects,
        };
    }

    /// <summary>To a multiple of 50 ms.</summary>
    private static double RoundedDown(double seconds) => Math.Floor(20 * seconds) / 20;
}
