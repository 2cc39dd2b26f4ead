using Biosweep.Learning.Models;

namespace Biosweep.Studies.Planning;

/// <summary>Cuts a sweep into jobs: the trials that share work, on one split.</summary>
internal static class JobCutter
{
    /// <summary>
    /// Split by split, so that slow and quick models alternate and the pace so far tells the time left. Permutations come last.
    /// </summary>
    public static IReadOnlyList<FitJob> Cut(Study study, IReadOnlyList<SweepTask> tasks)
    {
        var groups = Groups(study).ToList();
        return
        [
            .. from task in Enumerable.Range(0, tasks.Count)
               from split in Enumerable.Range(0, tasks[task].Splits.Count)
               from inner in study.Selects && !study.HasScoreSteps ? [true, false] : (bool[])[false]
               from trials in groups
               select new FitJob(Key: "", task, split, trials, inner),
            .. from permutation in Enumerable.Range(0, study.Permutations ?? 0)
               from task in Enumerable.Range(0, tasks.Count)
               select new FitJob(Key: "", task, Split: 0, Trials: [], Inner: false) { Permutation = permutation },
        ];
    }

    /// <summary>The trials that share work, as indexes into the plan's.</summary>
    public static IEnumerable<int[]> Groups(Study study)
    {
        var first = 0;
        foreach (var grid in Enumerable.Range(0, study.Variants * study.Features.Count).SelectMany(_ => study.Models))
        {
            foreach (var shared in ModelCatalogue.Find(grid.Model)!.Share(grid.Points))
            {
                yield return Array.ConvertAll(shared, i => first + i);
            }

            first += grid.Points.Count;
        }
    }
}
