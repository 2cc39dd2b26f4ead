using Biosweep.Grains.Jobs;
using Biosweep.Signals.Features;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Submitting;

/// <summary>What a study would take, within a factor of about three, from the sizes of its recordings and splits.</summary>
/// <param name="ProcessorSeconds">For the features and units that are not cached, summed over cores.</param>
/// <param name="Megabytes">The peak memory of a run on this computer.</param>
/// <param name="Folds">A quicker split, where many values are left out in turn; otherwise null.</param>
internal sealed record CostEstimate(double ProcessorSeconds, int Megabytes, FoldsAdvice? Folds)
{
    private const int AdvisedFolds = 10;
    private const double LeastSecondsSaved = 10;

    // Measured with the benchmarks' studies.
    private const double StartSeconds = 0.6, RecordingSeconds = 3e-4, SampleSeconds = 15e-9, ValueSeconds = 25e-9;
    private const double StartBytes = 200e6, RecordingBytes = 6000, RowBytes = 200, ScoreCopies = 4;

    /// <summary>Null if the rows cannot be told before the recordings are read.</summary>
    /// <param name="prepared">The study.</param>
    /// <param name="plan">Its plan, if its features are cached.</param>
    /// <param name="uncached">The share of its recordings that have no cached features.</param>
    /// <param name="stored">The keys of its units that are cached.</param>
    public static CostEstimate? Of(Prepared prepared, SweepPlan? plan, double uncached, IReadOnlySet<string> stored)
    {
        var (study, forecast) = (prepared.Submission.Study, prepared.Forecast);
        if ((plan?.Tasks ?? forecast?.Tasks) is not [var first, ..] tasks)
        {
            return null;
        }

        var (trials, rows) = (SweepDesign.TrialsOf(study), (double)(plan?.Rows.Length ?? forecast!.RowsByClass.Sum()));
        var (recordings, cores) = (prepared.Submission.Recordings.Count * study.Variants, Environment.ProcessorCount);
        var features = plan is not null ? 0 : uncached * (RecordingSeconds * recordings
            + study.Variants * (SampleSeconds * forecast!.Samples + ValueSeconds * rows * study.Sets.Sum(Width)));
        var fits = Fits(plan?.Jobs ?? JobCutter.Cut(study, tasks));

        var largest = Math.Max(fits.Bytes, plan is null ? forecast!.WorkingBytes : 0);
        var ofTrial = tasks.Sum(TrialScores.BytesFor);
        var scores = trials.Count * ofTrial <= TrialScores.MostHeldBytes ? trials.Count * ofTrial : ofTrial;
        var bytes = StartBytes + RecordingBytes * recordings + RowBytes * rows * study.Variants + ScoreCopies * scores
            + Math.Max(largest, Math.Min(cores * largest, MemoryBudget.BytesFor(cores)));

        var saved = fits.Seconds * (1 - (double)AdvisedFolds / first.Splits.Count);
        var seconds = StartSeconds + features + fits.Seconds;
        var isOneByOne = study.Split is { Folds: null, Test: null, Per: null, Within: null };
        return new(
            Rounded(seconds),
            (int)Rounded(bytes / 1e6),
            isOneByOne && first.Splits.Count > 2 * AdvisedFolds && saved > LeastSecondsSaved
                ? new(AdvisedFolds, Rounded(seconds - saved))
                : null);

        // A permutation repeats all the fits of its task.
        FitCost Fits(IReadOnlyList<FitJob> jobs)
        {
            var costs = jobs.Where(job => job.Permutation is null).Select(job => (Job: job, Cost: CostOf(job))).ToList();
            var byTask = tasks.Select((_, task) => FitCost.Together(from one in costs where one.Job.Task == task select one.Cost))
                .ToList();
            return FitCost.Together(
                costs.Concat(from job in jobs where job.Permutation is not null select (Job: job, Cost: byTask[job.Task]))
                    .Where(one => !stored.Contains(one.Job.Key))
                    .Select(one => one.Cost));
        }

        FitCost CostOf(FitJob job) => plan is not null
            ? FitCost.Of(study, plan, job)
            : FitCost.Of(study, trials, tasks[job.Task], job, Study.SetsOf(trials[job.Trials[0]].Features).Sum(Width));

        int Width(string set) => FeatureSets.Find(set)?.Width(study.Data[0].Channels.Count, study.Beats) ?? 1;
    }

    /// <summary>To two digits.</summary>
    private static double Rounded(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(Math.Round(value / unit) * unit, 2);
    }
}

/// <summary>What the study would take with so many folds.</summary>
internal sealed record FoldsAdvice(int Folds, double ProcessorSeconds);
