using static Biosweep.Studies.Drafting.YamlText;

namespace Biosweep.Studies.Drafting;

/// <summary>How a first study makes its rows and learns from them. The texts are YAML.</summary>
/// <param name="Description">What the data was taken for, as it ends a sentence.</param>
/// <param name="Signal">The lines under <c>signal</c>, but for the channels and the rate.</param>
/// <param name="Sweeps">What to try, the widest first. A later one serves where the data cannot bear an earlier one.</param>
internal sealed record Method(string Description, string[] Signal, Sweep[] Sweeps)
{
    private const string Forest = "forest: { trees: 100, weights: [none, balanced] }";

    /// <summary>The value of <c>beats</c>, if rows are beats.</summary>
    public string? Beats { get; init; }

    /// <summary>Seconds that come off each end of an event.</summary>
    public double Trim { get; init; }

    /// <summary>A recording or an event gives no row unless it lasts so many seconds.</summary>
    public double Shortest { get; init; }

    /// <summary>Whether each subject should have a model of their own.</summary>
    public bool PerSubject { get; init; }

    /// <summary>For EMG with a row for each recording, and for data of which nothing is known.</summary>
    public static Method General { get; } = new(
        "EMG with a class for each recording",
        [
            "band: [10, 500]   # Hz, or none",
            "# notch: 50   # the mains frequency, in Hz",
            "# duration: 5   # seconds to keep, so that a recording's length cannot give its class away",
            "# window: 1   # seconds; gives a row for each window, not one for each recording",
        ],
        [
            .. from features in (string[])["[sodp25, entropy4, classic]", "[hudgins+ar, amplitude+spectrum]"]
               from neighbours in (string[])["[1, 3, 6]", "[1, 3]", "[1]"]
               select new Sweep(features, Forest, $"knn: {{ k: {neighbours} }}"),
        ]);

    public static Method For(Labelling labels, ChannelSelection channels) =>
        labels.Source == LabelSource.BeatSymbols ? EcgMethods.Beats(labels)
        : channels.Kind == SignalKind.Ecg ? EcgMethods.Strips(labels)
        : labels.VariesWithinSubjects || labels.Events is not null ? GestureMethod.For(labels, channels)
        : General;

    /// <summary>The least multiple of <paramref name="step"/> that gives no more than so many windows.</summary>
    public static double StepFor(Labelling labels, double step, double windows) =>
        step * Math.Max(1, Math.Ceiling(labels.Parts.Sum(part => part.Seconds) / windows / step));

    public static string[] Windows(double window, double step) =>
        [$"window: {Number(window)}   # seconds; each window is a row", $"step: {Number(step)}   # seconds between their starts"];
}

/// <summary>The value of <c>features</c>, and the entries of <c>models</c>.</summary>
internal sealed record Sweep(string Features, params string[] Models)
{
    /// <summary>Whether it is one trial, which needs no choosing.</summary>
    public bool IsSingle => !Models.Append(Features).Any(text => text.Contains('[')) && Models.Length == 1;
}
