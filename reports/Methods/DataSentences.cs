using Biosweep.Signals.Filters;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on the recordings, their preparation, and the rows that they gave.</summary>
internal static class DataSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (study, plan, size) = (results.Experiment.Submission.Study, results.Experiment.Plan, results.Size);
        double[] rates = [.. plan.Recordings.Select(recording => recording.Facts.Rate).Distinct().Order()];
        var sampled = rates.Length <= 4 ? List(rates.Select(Plain)) : $"{Plain(rates[0])} to {Plain(rates[^1])}";
        var channels = study.Data.Select(source => List(source.Channels.Select(channel => channel.ToString())))
            .Distinct()
            .ToList();
        yield return $"We analysed {Count(size.Recordings, "recording")} of {Count(size.Subjects, "subject")} from "
            + $"{Count(size.Sites, "site")}, sampled at {sampled} Hz, using "
            + $"channel{(study.Data[0].Channels.Count > 1 ? "s" : "")} {string.Join(" or ", channels)}"
            + (channels.Count > 1 ? ", depending on the source." : ".");

        if (plan.Excluded.Count > 0)
        {
            var duplicates = plan.Excluded.Count(exclusion => exclusion.Duplicate);
            var others = plan.Excluded.Count - duplicates;
            yield return $"We excluded {Count(plan.Excluded.Count, "further recording")}" + (
                others == 0 ? " for holding the same samples as another."
                : duplicates == 0 ? " as unusable for this analysis."
                : $": {duplicates} for holding the same samples as another, and {others} as unusable for this analysis.");
        }

        List<string> steps = [.. Steps(study.Signal, rates)];
        yield return steps.Count == 0 ? "Signals were not filtered." : $"Signals were {List(steps)}.";
        yield return Rows(study, plan, study.Signal.Resample ?? rates[0]);
    }

    private static IEnumerable<string> Steps(SignalRecipe signal, double[] rates)
    {
        if (signal.Start > 0 || signal.Duration is not null)
        {
            yield return signal.Duration is not { } duration ? $"used from {Plain(signal.Start)} s on"
                : signal.Start > 0 ? $"cropped to at most {Plain(duration)} s from {Plain(signal.Start)} s on"
                : $"cropped to their first {Plain(duration)} s";
        }

        if (signal.Band is { } band)
        {
            const string Filter = "fourth-order Butterworth, forwards and backwards";
            yield return band.High >= rates[^1] / 2 ? $"high-pass filtered at {Plain(band.Low)} Hz ({Filter})"
                : $"band-pass filtered at {Plain(band.Low)}–{Plain(band.High)} Hz ({Filter}"
                    + (band.High >= rates[0] / 2 ? $"; high-pass only at rates up to {Plain(2 * band.High)} Hz)" : ")");
        }

        if (signal.Notch is { } notch)
        {
            yield return $"notch filtered at {Plain(notch)} Hz (Q = 30)";
        }

        if (signal.Resample is { } target && Array.Exists(rates, rate => rate != target))
        {
            yield return $"resampled to {Plain(target)} Hz (polyphase, Kaiser window)";
        }
    }

    private static string Rows(Study study, SweepPlan plan, double rate)
    {
        var counts = plan.Classes.Select((_, label) => plan.Rows.Count(row => row.Class == label)).ToList();
        var noun = study.Rows.Noun;
        var classes = plan.Classes.Select((name, i) => study.Classes?[i].Labels is { } labels && !labels.SequenceEqual([name])
            ? $"{name} ({Count(counts[i], noun)} labelled {string.Join(", ", labels)})"
            : $"{name} ({Count(counts[i], noun)})");
        var thinned = study.BeatsPerClass is { } most
            ? $", keeping at most {Count(most, "evenly spaced beat")} of a class from a recording"
            : "";
        var cut = study switch
        {
            { Beats: { } beat } =>
                $"Each beat was taken from {Time(beat.Before)} before its position to {Time(beat.After)} after{thinned}. ",
            { Signal.Window: { } window } =>
                $"They were cut into windows of {Plain(window)} s, one every {Plain(study.Signal.Step ?? window)} s. ",
            _ => "",
        };
        var dropped = plan.DroppedRows == 0
            ? ""
            : $"; we left out {Count(plan.DroppedRows, study.Rows.LabelledNoun)} with other labels";
        return $"{cut}The classes were {List(classes)}{dropped}.";

        string Time(int samples) => $"{Plain(Math.Round(1000 * samples / rate))} ms";
    }
}
