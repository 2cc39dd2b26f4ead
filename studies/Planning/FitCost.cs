namespace Biosweep.Studies.Planning;

/// <summary>What a job is expected to take.</summary>
internal static class FitCost
{
    /// <summary>Its memory: the rows that it takes from the tables, and as much again for the model.</summary>
    public static long BytesOf(SweepPlan plan, FitJob job)
    {
        if (job.Permutation is not null)
        {
            return plan.Jobs.Where(other => other.Permutation is null && other.Task == job.Task).Max(one => BytesOf(plan, one));
        }

        var trial = plan.Trials[job.Trials[0]];
        var own = plan.For(trial.Variant);
        var split = own.Tasks[job.Task].Splits[job.Split];
        return 2L * sizeof(double) * own.WidthOf(trial.Features) * (split.Train.Count() + split.Test.Count());
    }
}
