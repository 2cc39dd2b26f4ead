using Biosweep.Studies;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on the recordings: which were used, and which of their channels.</summary>
internal static class DataSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (study, plan, size) = (results.Experiment.Submission.Study, results.Experiment.Plan, results.Size);
        var rates = SignalSentences.RatesOf(plan);
        var sampled = rates.Length <= 4 ? List(rates.Select(Plain)) : $"{Plain(rates[0])} to {Plain(rates[^1])}";
        yield return $"We analysed {Count(size.Recordings, "recording")} of {Count(size.Subjects, "subject")} from "
            + $"{Count(size.Sites, "site")}"
            + (study.ReadsSignals ? $", sampled at {sampled} Hz, using {ChannelsOf(study)}." : ".");

        foreach (var (index, source) in study.Data.Index())
        {
            if (ConditionsOf(source) is [_, ..] conditions)
            {
                var of = study.Data.Count > 1 ? $"Of source {index + 1} of {study.Data.Count}, only" : "Only";
                yield return $"{of} the recordings {List(conditions)} were included.";
            }
        }

        if (plan.Excluded.Count > 0)
        {
            var duplicates = plan.Excluded.Count(exclusion => exclusion.Duplicate);
            var others = plan.Excluded.Count - duplicates;
            yield return $"We excluded {Count(plan.Excluded.Count, "further recording")}" + (
                others == 0 ? " for holding the same samples as another."
                : duplicates == 0 ? " as unusable for this analysis."
                : $": {duplicates} for holding the same samples as another, and {others} as unusable for this analysis.");
        }

        if (plan.Variants.Max(variant => variant.Recordings.Count(used => used.Facts.FlatChannels > 0)) is > 0 and var flat)
        {
            yield return $"We kept {Count(flat, "recording")} in which a channel was flat throughout.";
        }
    }

    private static string ChannelsOf(Study study)
    {
        var choices = Enumerable.Range(0, study.Variants).SelectMany(variant => study.For(variant).Data)
            .Select(source => source.Channels).ToList();
        var names = choices.Select(choice => Channels(choice.Select(channel => channel.ToString()))).Distinct().ToList();
        var noun = choices.Exists(choice => choice.Count > 1) ? "channels" : "channel";
        return names.Count == 1 ? $"{noun} {names[0]}"
            : study.Sweep?.Keys.Contains("channels") == true ? $"each of these choices of channels: {string.Join("; ", names)}"
            : $"{noun} {string.Join(" or ", names)}, depending on the source";
    }

    // A manifest's site only names it, whereas a dataset's leaves the other sites out.
    private static List<string> ConditionsOf(DataSource source) =>
    [
        .. source is { Dataset: not null, Site: { } site } ? [$"whose site was {site}"] : Array.Empty<string>(),
        .. source.Where.Select(column => $"whose {column.Key} was {Either(column.Value)}"),
    ];
}
