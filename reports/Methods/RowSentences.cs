using Biosweep.Signals.Features.Events;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on how rows were cut from the signals, and where their labels came from.</summary>
internal static class RowSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (study, plan) = (results.Experiment.Submission.Study, results.Experiment.Plan);
        var recipes = SignalSentences.RecipesOf(study);
        if (study.Events is { } events)
        {
            yield return Events(events);
        }

        if (study.Signal.Window is not null)
        {
            var windows = Either(recipes.Select(recipe => Plain(recipe.Window!.Value)));
            var step = study.Signal.Step is { } seconds ? $"one every {Plain(seconds)} s"
                : recipes.DistinctBy(recipe => recipe.Window).Count() > 1 ? "end to end" : $"one every {windows} s";
            yield return $"{(study.Events is null ? "They" : "The events")} were cut into windows of {windows} s, {step}.";
        }

        if (study.Beats is not null || study.DescribesStrips)
        {
            yield return study.DetectBeats
                ? "Beats were detected automatically, even where they were annotated."
                : BeatSource(results.Experiment);
        }

        if (study.Beats is { } beat)
        {
            var rates = recipes.Select(recipe => recipe.Resample ?? SignalSentences.RatesOf(plan)[0]).ToList();
            var thinned = study.BeatsPerClass is { } most
                ? $", keeping at most {Count(most, "evenly spaced beat")} of a class from a recording"
                : "";
            yield return $"Each beat was taken from {Time(beat.Before)} before its position to "
                + $"{Time(beat.After)} after{thinned}.";

            string Time(int samples) => $"{Either(rates.Select(rate => Plain(Math.Round(1000 * samples / rate))))} ms";
        }

        yield return Classes(study, plan);
    }

    private static string Events(EventRule rule) =>
        "Labels came from events: " + rule.From switch
        {
            EventSource.Channel => $"the runs of equal values in channel {rule.Channel}",
            EventSource.Annotations => "the recordings' markers, each for its duration or up to the next",
            EventSource.Rhythm => "the annotated rhythms, each up to the next",
            _ => "the stretches listed in the manifest",
        }
        + (rule.Trim > 0 ? $", less {Plain(rule.Trim)} s at each end." : ".");

    private static string BeatSource(FinishedExperiment experiment)
    {
        var recordings = experiment.Plan.Recordings;
        var detected = recordings.Count(used => used.Facts.BeatsDetected);

        // The first release kept no record of it, but took classes from symbols only where beats were annotated.
        return experiment.Versions is null && !experiment.Submission.Study.BySymbol && detected == 0
                ? "Beats were the annotated ones, and were detected automatically in any recording without annotations."
            : detected == 0 ? "Beats were the annotated ones; none was detected automatically."
            : detected == recordings.Count ? "Beats were detected automatically."
            : $"Beats were the annotated ones in {Count(recordings.Count - detected, "recording")}, and were detected "
                + $"automatically in {Count(detected, "other")}.";
    }

    private static string Classes(Study study, SweepPlan plan)
    {
        var counts = plan.Rows.CountByClass(plan.Classes.Count);
        var classes = plan.Classes.Select((name, i) => $"{name} ({Count(counts[i], study.Rows.Noun)}"
            + (study.Classes?[i].Labels is { } labels && !labels.SequenceEqual([name])
                ? $" labelled {string.Join(", ", labels)})"
                : ")"));
        var tooShort = plan.Recordings.Sum(used => used.Facts.ShortEvents);
        string?[] losses =
        [
            plan.DroppedRows == 0 ? null : $"{Count(plan.DroppedRows, study.Rows.LabelledNoun)} with other labels",
            tooShort == 0 ? null : $"{Count(tooShort, "event")} too short to give a row",
        ];
        var varies = plan.Variants.Any(variant => variant.Rows.Length != plan.Rows.Length);
        return $"{(varies ? $"With {TrialSettings.SignalText(plan.Trials[0])}, the" : "The")} classes were {List(classes)}"
            + (List(losses.OfType<string>()) is [_, ..] lost ? $"; we left out {lost}." : ".");
    }
}
