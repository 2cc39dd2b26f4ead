using Biosweep.Signals.Fingerprints;
using Biosweep.Studies.Planning;
using static Biosweep.Wording;

namespace Biosweep.Studies.Results.Warnings;

/// <summary>Names the recordings that share a signal without having the very same samples, and so were not left out.</summary>
internal static class CopyWarnings
{
    private const int MostListed = 20;

    public static IEnumerable<Notice> Of(SweepPlan plan, Cohort cohort)
    {
        if (cohort.Recordings.Where(one => one.IsKept).Select(one => one.Site).Distinct().ToList() is [_, ..] keeping)
        {
            yield return new("kept", $"The signals of {Few(keeping, MostListed)} stay at the site. Exact duplicates among them "
                + "were looked for, but not rescaled, cropped or resampled copies.");
        }

        if (plan.Copies is not { } copies)
        {
            yield break;
        }

        var crossing = Crossing(plan, cohort, copies);
        if (copies.Where(crossing.Contains).ToList() is [_, ..] leaks)
        {
            yield return new("leak", $"{Describe(leaks, cohort)} Models were trained on one of such a pair and tested on the "
                + "other, so the figures overstate. Remove the duplicates, or give both the same subject.");
        }

        if (copies.Except(crossing).ToList() is [_, ..] others)
        {
            yield return new("duplicate", $"{Describe(others, cohort)} No split lies between them, but that signal counts "
                + "twice. Unless the overlap is meant, remove the duplicates.");
        }
    }

    private static HashSet<SharedSignal> Crossing(SweepPlan plan, Cohort cohort, IReadOnlyList<SharedSignal> copies)
    {
        // The entries that a manifest's events make of one file stand or fall together.
        var first = new Dictionary<string, int>();
        var fileOf = new int[cohort.Recordings.Count];
        foreach (var used in plan.Recordings)
        {
            first.TryAdd(used.Facts.Fingerprint, used.Index);
            fileOf[used.Index] = first[used.Facts.Fingerprint];
        }

        var crossing = new HashSet<SharedSignal>();
        foreach (var split in plan.Tasks.SelectMany(task => task.Splits))
        {
            var (train, test) = (FilesOf(split.Train), FilesOf(split.Test));
            crossing.UnionWith(
                copies.Where(pair => (train[pair.First] && test[pair.Second]) || (test[pair.First] && train[pair.Second])));
        }

        return crossing;

        bool[] FilesOf(RowSet rows)
        {
            var has = new bool[fileOf.Length];
            Array.ForEach(rows.ToArray(), row => has[fileOf[plan.Rows[row].Recording]] = true);
            return has;
        }
    }

    private static string Describe(List<SharedSignal> pairs, Cohort cohort)
    {
        var apart = pairs.Count(pair => cohort.SubjectOf[pair.First] != cohort.SubjectOf[pair.Second]);
        var listed = pairs.Take(MostListed).Select(pair => Sentence.Of(
            $"{Name(pair.First)} and {Name(pair.Second)} (about {pair.Seconds:0.0} s, from {pair.FirstStart:0.0} and "
            + $"{pair.SecondStart:0.0} s)"));
        return $"The same signal, perhaps rescaled, cropped or resampled, is in {Count(pairs.Count, "pair")} of recordings"
            + $"{(apart > 0 ? $", {apart} of them under different subjects" : "")}: {string.Join("; ", listed)}"
            + $"{(pairs.Count > MostListed ? $"; and {pairs.Count - MostListed} more" : "")}.";

        string Name(int index) => cohort.NameOf(cohort.Recordings[index].Site, cohort.Recordings[index].File);
    }
}
