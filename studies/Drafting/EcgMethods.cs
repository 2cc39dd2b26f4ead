using Biosweep.Signals.Features.Events;

namespace Biosweep.Studies.Drafting;

/// <summary>The methods for ECG: a class for each beat, or for each strip.</summary>
internal static class EcgMethods
{
    private const string Band = "band: [0.5, 40]   # Hz";
    private const string StripForest = "forest: { trees: 300, weights: balanced }";

    // With more, a first run would take minutes.
    private const int MostBeats = 150_000;
    private const int MostStrips = 10_000;

    // Intervals are measured from five beats up.
    private const double ShortestStrip = 4;
    private const double LongestStrip = 120;

    public static Method WholeStrips { get; } = new(
        "ECG with a class for each strip", [Band], [new("hrv+morphology", StripForest)]);

    public static Method Beats(Labelling labels)
    {
        var recordings = labels.Parts.DistinctBy(part => part.Recording).Count();
        var isLarge = labels.Parts.Sum(part => (long)part.Beats) > MostBeats;
        var (classes, most) = (labels.Classes, Math.Max(20, MostBeats / 2 / recordings));
        const string Forest = "forest: { trees: 100, min_leaf: 10, weights: ";

        // These weights suit AAMI classes of which most beats are normal. The first that names no absent class is taken.
        List<string> weights = classes.Exists(one => one.Labels.Count > 1) && !isLarge
            ? ["{ S: 8, V: 3 }", "{ V: 3 }", "{ S: 8 }", "balanced"]
            : ["balanced"];
        return new(
            "ECG with a class for each beat", [Band], [.. weights.Select(own => new Sweep("context", $"{Forest}{own} }}"))])
        {
            Beats = isLarge ? $"{{ per_class: {most} }}   # the most of a class from one recording; {{}} takes every beat" : "{}",
        };
    }

    public static Method Strips(Labelling labels)
    {
        var seconds = labels.UsualSeconds;
        double? window = labels.Events?.From == EventSource.Rhythm ? 10
            : seconds > LongestStrip ? 30
            : labels.Events is not null && seconds >= 20 ? 10
            : null;
        if (window is not { } length)
        {
            return seconds < ShortestStrip
                ? WholeStrips with { Sweeps = [new("hudgins+amplitude+ar+spectrum", StripForest)] }
                : WholeStrips;
        }

        var step = Method.StepFor(labels, length, MostStrips);
        return WholeStrips with { Signal = [Band, .. Method.Windows(length, step)], Shortest = length };
    }
}
