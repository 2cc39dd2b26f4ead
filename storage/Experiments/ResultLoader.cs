using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Storage.Experiments;

/// <summary>Reads what a finished experiment stored.</summary>
internal static class ResultLoader
{
    // A report or a CSV file goes through a table once, in order.
    private const long CachedBytes = 16 << 20;

    /// <summary>Several trials' scores go to a temporary file if they take more than <paramref name="mostHeldBytes"/>.</summary>
    /// <exception cref="DamagedBlobException">The plan or a unit's result is damaged or gone.</exception>
    /// <exception cref="StudyFailedException">No unit could be fitted.</exception>
    public static async Task<FinishedExperiment> LoadAsync(
        IStore store, Submission submission, ExperimentState state, CancellationToken cancellation,
        long mostHeldBytes = TrialScores.MostHeldBytes)
    {
        var plan = await new ExperimentStore(store).ReadPlanAsync(state.Plan!, cancellation);
        var failures = new string?[plan.Jobs.Count];
        foreach (var failure in state.FailedJobs)
        {
            failures[failure.Job] = failure.Reason;
        }

        if (state.FailedJobs.Count == plan.Jobs.Count)
        {
            throw new StudyFailedException($"No trial could be fitted. {failures[0]}");
        }

        plan.Rows.ReleaseWorkingMemory();
        var (scores, results) = await ScoreLoader.LoadAsync(
            store, plan, [.. plan.Jobs.Select((unit, i) => failures[i] is null ? unit : null)], mostHeldBytes, cancellation);
        plan.Rows.ReleaseWorkingMemory();
        SplitOutcome[][][] outcomes =
            [.. plan.Tasks.Select(task => plan.Trials.Select(_ => new SplitOutcome[task.Splits.Count]).ToArray())];
        for (var index = 0; index < results.Length; index++)
        {
            var (unit, result) = (plan.Jobs[index], results[index]);
            for (var i = 0; i < unit.Trials.Count; i++)
            {
                var bySplit = outcomes[unit.Task][unit.Trials[i]];
                var outcome = bySplit[unit.Split] ?? new();
                bySplit[unit.Split] = result is null ? outcome with { Failure = failures[index] }
                    : unit.Inner ? outcome with { Merit = result.Merits[i] }
                    : outcome with
                    {
                        Importance = result.Predictions[i].Importance,
                        Threshold = result.Predictions[i].Threshold,
                        Merit = result.Merits is [] ? outcome.Merit : result.Merits[i],
                    };
            }
        }

        var computed = state.StoredJobs.Count() - state.ReusedJobs;
        var facts = new RunFacts(state.Submitted, state.Ended ?? state.Submitted, computed, state.ReusedJobs);
        var shuffled = plan.Jobs.Zip(results).Where(one => one.First.Permutation is not null)
            .ToLookup(one => one.First.Task, one => one.Second?.Merits[0]);
        return new(submission, plan, outcomes, scores, facts)
        {
            Versions = state.Versions,
            Permutations = [.. plan.Tasks.Select((_, task) => shuffled[task].ToArray())],
        };
    }

    /// <summary>Each feature set's table, with a line for each of the plan's rows, which are read as they are taken.</summary>
    /// <exception cref="StudyFailedException">A table is damaged. Taking rows may throw this too.</exception>
    public static async Task<IReadOnlyDictionary<string, ValueTable>> OpenTablesAsync(
        IStore store, FinishedExperiment experiment, CancellationToken cancellation)
    {
        var tables = new Dictionary<string, ValueTable>();
        var loader = new TableLoader(store, experiment.Submission, experiment.Plan, cancellation)
        {
            Cache = new(store, CachedBytes, cancellation),
        };
        foreach (var table in experiment.Plan.Tables)
        {
            try
            {
                tables[table.Set] = new FinishedTable(await loader.OpenAsync(0, table.Set), experiment);
            }
            catch (DamagedBlobException damage)
            {
                throw AskToResume(damage, experiment);
            }
        }

        return tables;
    }

    private static StudyFailedException AskToResume(DamagedBlobException damage, FinishedExperiment experiment) =>
        new($"{damage.Message} `biosweep resume {experiment.Submission.Id}` makes it again.");

    private sealed class FinishedTable(ValueTable table, FinishedExperiment experiment) : ValueTable(table.Columns)
    {
        public override void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride)
        {
            try
            {
                table.CopyTo(rows, target, stride);
            }
            catch (DamagedBlobException damage)
            {
                throw AskToResume(damage, experiment);
            }
        }
    }
}
