using System.Globalization;
using Biosweep.Signals.Features;
using Biosweep.Signals.Quality;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Checks;

/// <summary>Checks that the files, their channels and their rates suit the study.</summary>
internal static class SignalChecks
{
    /// <summary>Checks one variant of the signal. A problem that another variant had is not said again.</summary>
    public static void Run(StudyFile file, Study study, List<ListedRecording> candidates, List<Problem> problems)
    {
        var found = new List<Problem>();
        found.AddLike(candidates.Where(candidate => candidate.Entry.Fault == DatasetEntry.MissingFile)
            .Select(candidate => new Problem(candidate.Place, $"{candidate.Entry.File}: {DatasetEntry.MissingFile}")));
        found.AddLike(candidates.Where(candidate => candidate.Used?.Any(channel => channel.Rate is null) == true)
            .Select(candidate => new Problem(candidate.Place, $"{candidate.Entry.File}: {DatasetEntry.MissingRate}")));
        CheckChannels(file, study, candidates, found);
        CheckRates(file, study, candidates, found);
        problems.AddRange([.. found.Except(problems)]);
    }

    /// <summary>A warning for each channel of the features that holds labels or counts, and so may give the class away.</summary>
    public static IEnumerable<Notice> Leaks(List<ListedRecording> candidates) =>
        from pair in candidates.SelectMany(one => one.Channels.Zip(one.Used ?? []))
        group pair.Second by pair.First into column
        let odd = column.FirstOrDefault(channel => channel.Role != ChannelRole.Signal)
        let isFixed = column.All(channel => channel.Runs is [_])
            && column.DistinctBy(channel => channel.Runs![0].Label).Count() > 1
        where isFixed || (odd is not null && !AllChannels.IsSignal([.. column]))
        let name = column.First().Name is { } own && own != column.Key.Name ? $"{column.Key} ({own})" : $"{column.Key}"
        select new Notice("leak", $"Channel {name} " + (odd?.Role == ChannelRole.Counter
                ? "is a counter or a clock, not a signal, and a model can read the class from the time."
                : "holds labels, cues or triggers, not a signal, and a model can read the class from it.")
            + " Leave it out of `channels`, as `all` does; to take labels from it, name it under `events`.");

    private static void CheckChannels(StudyFile file, Study study, List<ListedRecording> candidates, List<Problem> problems)
    {
        var sources = study.Data;
        for (var index = 0; index < sources.Count; index++)
        {
            var place = file.PlaceOf($"data.{index}.channels");
            if (sources[index].Channels.Count != sources[0].Channels.Count)
            {
                problems.Add(new(place, $"This source uses {sources[index].Channels.Count} channels and the first uses "
                    + $"{sources[0].Channels.Count}. Every row must have the same features."));
            }

            // One recording that lacks a channel is excluded. If all do, the study is wrong.
            var readable = candidates
                .Where(candidate =>
                    ReferenceEquals(candidate.Source, file.Study.Data[index]) && candidate.Entry.Content is not null)
                .ToList();
            if (readable.Count > 0 && readable.All(candidate => candidate.Used is null))
            {
                problems.Add(new(place, "No recording of this source has the channels asked for. "
                    + $"{readable[0].Entry.File}: {readable[0].ChannelFault}"));
            }

            if (study.Events?.Channel is { } labels && readable.Exists(
                one => one.Pick([labels], out _) is [var own] && one.Used?.Any(used => ReferenceEquals(used, own)) == true))
            {
                problems.Add(new(place, $"Channel {labels} holds the labels, so it cannot give features too. "
                    + "Name the others, or write `channels: all`, which leaves it out."));
            }
        }
    }

    private static void CheckRates(StudyFile file, Study study, List<ListedRecording> candidates, List<Problem> problems)
    {
        var (recipe, place) = (study.Signal, file.PlaceOf("signal"));
        var features = new FeatureRecipe(study.Data is [var first, ..] ? first.Channels : [], recipe, study.Sets, study.Beats);
        var used = candidates
            .Select(candidate => (candidate.Entry.File, candidate.Used))
            .Where(pair => pair.Used is not null)
            .ToList();
        for (var position = 0; position < used.Select(pair => pair.Used!.Count).DefaultIfEmpty().Min(); position++)
        {
            // A rate worked out from a time column can differ in its last digits from file to file.
            var byRate = used.Select(pair => (pair.File, pair.Used![position].Rate)).Where(pair => pair.Rate is not null)
                .GroupBy(pair => Rounded(pair.Rate!.Value)).OrderByDescending(files => files.Count()).ToList();
            var faults = byRate.SelectMany(files => FeatureRules.Check(features, files.First().Rate!.Value)).ToList();
            if (byRate.Count > 1 && recipe.Resample is null)
            {
                var rates = string.Join(", ", byRate.Take(8).Select(files =>
                    $"{files.Key} Hz ({files.First().File}{(files.Count() > 1 ? $" and {files.Count() - 1} more" : "")})"));
                faults.Add($"The recordings differ in rate: {rates}. "
                    + "Most features depend on the rate, so give one as resample under signal.");
            }

            problems.AddRange([.. faults.Distinct().Select(fault => new Problem(place, fault)).Except(problems)]);
        }
    }

    private static string Rounded(double rate) =>
        Math.Round(rate, Math.Clamp(3 - (int)Math.Floor(Math.Log10(rate)), 0, 12)).ToString(CultureInfo.InvariantCulture);
}
