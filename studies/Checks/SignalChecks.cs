using System.Globalization;
using Biosweep.Signals.Filters;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Checks;

/// <summary>Checks that the files, their channels and their rates suit the study.</summary>
internal static class SignalChecks
{
    public static void Run(StudyFile file, List<ListedRecording> candidates, List<Problem> problems)
    {
        problems.AddLike(candidates.Where(candidate => candidate.Entry.Fault == DatasetEntry.MissingFile)
            .Select(candidate => new Problem(candidate.Place, $"{candidate.Entry.File}: {DatasetEntry.MissingFile}")));
        problems.AddLike(candidates.Where(candidate => candidate.Used?.Any(channel => channel.Rate is null) == true)
            .Select(candidate => new Problem(candidate.Place, $"{candidate.Entry.File}: {DatasetEntry.MissingRate}")));
        CheckChannels(file, candidates, problems);
        CheckRates(file, candidates, problems);
    }

    private static void CheckChannels(StudyFile file, List<ListedRecording> candidates, List<Problem> problems)
    {
        var sources = file.Study.Data;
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
                .Where(candidate => ReferenceEquals(candidate.Source, sources[index]) && candidate.Entry.Content is not null)
                .ToList();
            if (readable.Count > 0 && readable.All(candidate => candidate.Used is null))
            {
                problems.Add(new(place, "No recording of this source has the channels asked for. "
                    + $"{readable[0].Entry.File}: {readable[0].ChannelFault}"));
            }
        }
    }

    private static void CheckRates(StudyFile file, List<ListedRecording> candidates, List<Problem> problems)
    {
        var (recipe, place) = (file.Study.Signal, file.PlaceOf("signal"));
        var used = candidates
            .Select(candidate => (candidate.Entry.File, candidate.Used))
            .Where(pair => pair.Used is not null)
            .ToList();
        for (var position = 0; position < used.Select(pair => pair.Used!.Count).DefaultIfEmpty().Min(); position++)
        {
            // A rate worked out from a time column can differ in its last digits from file to file.
            var byRate = used.Select(pair => (pair.File, pair.Used![position].Rate)).Where(pair => pair.Rate is not null)
                .GroupBy(pair => Rounded(pair.Rate!.Value)).OrderByDescending(files => files.Count()).ToList();
            var faults = byRate.SelectMany(files => RecipeRules.Check(recipe, files.First().Rate!.Value)).ToList();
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
