using Biosweep.Grains.Jobs;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;
using Microsoft.Extensions.Logging;

namespace Biosweep.Grains.Experiments;

/// <summary>An experiment's three phases, from its saved state to its end. Each can be repeated at no cost but time.</summary>
internal sealed class ExperimentRun(string id, ExperimentState state, IStore store, WorkerPool pool, ComputeSlots slots, ILogger logger)
{
    // Features, tables or a plan that turn out damaged are made again, but not for ever.
    private const int Rebuilds = 2;

    private readonly ExperimentStore _experiments = new(store);
    private readonly List<int> _stored = [.. state.StoredJobs.ToArray()];
    private ExperimentState _state = state;

    public Progress Progress => new(_state.Phase, _state.Done, _state.Total);

    public ExperimentState Snapshot()
    {
        _stored.Sort();
        return _state with { StoredJobs = RowSet.Of([.. _stored]) };
    }

    /// <summary>Gives the state that the experiment ends in. It throws only when it is stopped.</summary>
    public async Task<ExperimentState> RunAsync(Submission? submission, string? trace, CancellationToken stop)
    {
        try
        {
            for (var rebuilds = 0; ; rebuilds++)
            {
                try
                {
                    await Outage.RideOutAsync(
                        () => AdvanceAsync(submission, trace, stop), stop, away => logger.WaitingForStore(id, away.Message));
                    return End(Phase.Done, []);
                }
                catch (DamagedBlobException damage) when (rebuilds < Rebuilds)
                {
                    logger.Rebuilding(id, damage.Message);
                    pool.Release(id);
                    _state = _state with { Plan = null };
                }
            }
        }
        catch (InputException refusal)
        {
            return End(Phase.Refused, refusal.Problems);
        }
        catch (StudyFailedException failure)
        {
            return End(Phase.Failed, failure.Problems);
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            logger.ExperimentFailed(id, fault);
            return End(Phase.Failed, [new("", fault.Message)]);
        }
    }

    private static void ThrowIfNewer(JobOutcome outcome)
    {
        if (outcome is { Status: JobStatus.NewerFormat, Reason: { } reason })
        {
            throw new InputException("", reason);
        }
    }

    private async Task AdvanceAsync(Submission? submission, string? trace, CancellationToken stop)
    {
        if (_state.Plan is null)
        {
            submission ??= await _experiments.ReadSubmissionAsync(id, stop);
            var faults = await ExtractAsync(submission, trace, stop);

            Enter(Phase.Planning, total: 0);
            using var span = Telemetry.Start("plan", trace, id);
            var (plan, units) = await Task.Run(() => PlanAsync(submission, faults, stop), stop);
            _stored.Clear();
            _state = _state with { Plan = plan, ReusedJobs = 0, FailedJobs = [] };
            Enter(Phase.Sweeping, units);
        }

        await SweepAsync(_state.Plan!, trace, stop);
    }

    /// <summary>Has every recording cache its features. Gives, for each, why it could not, or null.</summary>
    private async Task<string?[]> ExtractAsync(Submission submission, string? trace, CancellationToken stop)
    {
        var recordings = submission.Recordings;
        RowRecipe?[] recipes = [.. recordings.Select(recording => RowRecipe.For(submission.Study, recording))];
        int[] wanted = [.. Enumerable.Range(0, recipes.Length).Where(i => recipes[i] is not null)];
        var faults = new string?[recipes.Length];
        Enter(Phase.Features, wanted.Length);

        await new Dispatcher(pool)
        {
            LanesPerSlot = 2,
            Poll = (silo, i) => pool.ExtractOn(silo, recordings[i].Key, new(id, recordings[i].Bytes, recipes[i]!, trace)),
            Settled = (i, outcome) =>
            {
                ThrowIfNewer(outcome);
                faults[i] = outcome.Status switch
                {
                    JobStatus.DamagedInput => $"Its copy in the store is damaged; upload it again. {outcome.Reason}",

                    // Leaving out sound recordings would give a result, and the wrong one.
                    JobStatus.Failed when outcome.StoreRefused => throw new StudyFailedException(outcome.Reason!),
                    JobStatus.Failed => $"Its features could not be computed. {outcome.Reason}",
                    _ => null,
                };
                _state = _state with { Done = _state.Done + 1 };
            },
        }.RunAsync(wanted, stop);
        return faults;
    }

    private async Task<StoredPlan> PlanAsync(Submission submission, string?[] faults, CancellationToken stop)
    {
        var gathered = await PlanAssembler.GatherAsync(store, submission, faults, stop);
        var (plan, tables) = await slots.RunAsync(_ => PlanAssembler.Assemble(submission, gathered), stop);
        for (var i = 0; i < tables.Count; i++)
        {
            await store.EnsureAsync(plan.Tables[i].Key, tables[i], Durability.Cached, stop);
        }

        return new(await _experiments.WritePlanAsync(plan, stop), plan.Jobs.Count);
    }

    private Task SweepAsync(string plan, string? trace, CancellationToken stop) => new Dispatcher(pool)
    {
        Poll = (silo, unit) => pool.WorkerOn(silo).Fit(new(id, plan, unit, trace)),
        Settled = Settle,
        Queued = change => Telemetry.UnitsQueued.Add(change),
        Retried = () => Telemetry.UnitsRetried.Add(1),
    }.RunAsync([.. UnsettledUnits()], stop);

    private IEnumerable<int> UnsettledUnits() =>
        Enumerable.Range(0, _state.Total).Except(_stored).Except(_state.FailedJobs.Select(failure => failure.Unit));

    private void Settle(int unit, JobOutcome outcome)
    {
        ThrowIfNewer(outcome);
        switch (outcome.Status)
        {
            case JobStatus.DamagedInput:
                throw new DamagedBlobException(outcome.Reason!);
            case JobStatus.Failed:
                Telemetry.UnitsFailed.Add(1);
                _state = _state with { FailedJobs = [.. _state.FailedJobs, new(unit, outcome.Reason!)] };
                break;
            default:
                _stored.Add(unit);
                _state = _state with { ReusedJobs = _state.ReusedJobs + (outcome.Status == JobStatus.Reused ? 1 : 0) };
                break;
        }

        _state = _state with { Done = _state.Done + 1 };
    }

    private void Enter(Phase phase, int total)
    {
        _state = _state with { Phase = phase, Done = 0, Total = total };
        logger.PhaseEntered(id, phase);
    }

    private ExperimentState End(Phase phase, IReadOnlyList<Problem> problems) =>
        Snapshot() with { Phase = phase, Problems = problems, Ended = DateTimeOffset.UtcNow };

    private sealed record StoredPlan(string Hash, int Units);
}
