using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;
using static Biosweep.Wording;

namespace Biosweep.Studies.Results.Warnings;

/// <summary>Counts the events, leads and subjects that gave less than the study asked of them.</summary>
internal static class RowWarnings
{
    public static IEnumerable<Notice> Of(FinishedExperiment experiment, Cohort cohort)
    {
        var (study, plan) = (experiment.Submission.Study, experiment.Plan);
        foreach (var (variant, own) in plan.Variants.Index().OrderByDescending(own => ShortEvents(own.Item)).Take(1))
        {
            if (ShortEvents(own) > 0)
            {
                var least = study.For(variant).Signal.Window is { } window ? Sentence.Of($"the window of {window} s")
                    : "the sets need";
                var files = own.Recordings.Where(recording => recording.Facts.ShortEvents > 0).Select(cohort.NameOf);
                yield return new(
                    "short-events", $"Left out {Count(ShortEvents(own), "event")} shorter, once trimmed, than {least} "
                    + $"(in {Few(files)}). A shorter window or trim would keep them.");
            }
        }

        if (plan.Recordings.Where(recording => recording.Facts.FlatChannels > 0).Select(cohort.NameOf).ToList() is [_, ..] flat)
        {
            yield return new("flat-channels", $"Kept {Count(flat.Count, "recording")} with a channel that is flat throughout "
                + $"({Few(flat)}). Its features have the values that stand for nothing measured.");
        }

        if (study.Split.Per is null)
        {
            yield break;
        }

        var (design, classes) = (new SweepDesign(study, experiment.Submission.Recordings, plan.Rows), plan.Tasks[0].Classes);
        var (unsplit, untrained) = PerSubject.Gaps(
            design.LayoutOf(classes, design.RowsOf(classes)), study.Split, (ulong)study.Seed);
        if (unsplit.Count > 0)
        {
            yield return new(
                "unsplit", $"Left out {Count(unsplit.Count, "subject")} with no value of {study.Split.By} to train on or "
                + $"none to test on ({Few(unsplit)}).");
        }

        if (untrained.Count > 0)
        {
            var cases = untrained.Select(gap => $"{gap.Class} for {gap.Subject}").Distinct();
            yield return new("missing-class",
                $"A class has no training row for {Count(untrained.DistinctBy(gap => gap.Subject).Count(), "subject")} "
                + $"({Few(cases)}). Their models never answer it, so {Count(untrained.Sum(gap => gap.TestRows), "test row")} of "
                + "it count as wrong. Record every class in every part of the split.");
        }
    }

    private static int ShortEvents(SweepPlan plan) => plan.Recordings.Sum(recording => recording.Facts.ShortEvents);
}
