namespace Biosweep.Studies.Results;

/// <summary>What must be said wherever a study's result is shown, because it changes what the figure means.</summary>
internal static class Caveats
{
    /// <summary>A few words for each, for titles and captions.</summary>
    public static IEnumerable<string> Labels(Study study) => Of(study).Select(caveat => caveat.Label);

    public static IEnumerable<string> Sentences(Study study) => Of(study).Select(caveat => caveat.Sentence);

    /// <summary>
    /// The seconds by which the vote follows a change: half its windows must lie past it. Of a sweep, the longest.
    /// </summary>
    public static double SmoothingDelay(Study study) => Math.Round(
        ((study.Smooth ?? 1) - 1) / 2.0
            * Enumerable.Range(0, study.Variants).Select(variant => study.For(variant).Signal)
                .Max(signal => signal.Step ?? signal.Window ?? 0),
        9);

    private static IEnumerable<Caveat> Of(Study study)
    {
        if (study.PatientSpecific)
        {
            yield return new("patient-specific", study.Split.Per is null
                ? "Trained and tested on the same recordings, so it says nothing of new patients."
                : "Each subject has a model of their own, so it says nothing of new people.");
        }

        if (study.Adapt is { } seconds)
        {
            yield return new("patient-adapted", Sentence.Of(
                $"Models also learned from the labelled beats of the first {seconds:0.###} s of each test recording, and were "
                + $"tested on the rest. It says nothing of a new patient whose beats nobody has labelled."));
        }

        if (study.Normalise is { } columns)
        {
            yield return new(
                "normalised with the test person's unlabelled rows",
                $"Features were standardised within each {Wording.Few(columns)}, which uses the test person's rows but not their "
                + "labels. A new person needs a like sample first.");
        }

        if (study.Smooth is { } voters)
        {
            yield return new($"smoothed over {voters} windows", Sentence.Of(
                $"Each window took the vote of the last {voters} of its recording, which delays a change of class by "
                + $"{(study.Sweep is null ? "about" : "up to")} {1000 * SmoothingDelay(study):0.#} ms more than the window "
                + $"itself does."));
        }
    }

    private sealed record Caveat(string Label, string Sentence);
}
