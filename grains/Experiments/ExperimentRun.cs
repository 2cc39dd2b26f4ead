using Biosweep.Grains.Jobs;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Microsoft.Extensions.Logging;

namespace Biosweep.Grains.Experiments;

/// <summary>An experiment's three phases, from its saved state to its end. Each can be repeated at no cost but time.</summary>
internal sealed class ExperimentRun(
    string id, ExperimentState state, IStore store, WorkerPool pool, ComputeSlots slots, TimeProvider time, ILogger logger)
{
    // Features, tables or a plan that turn out damaged are made again, but not for ever.
    private const int Rebuilds = 2;

    private readonly ExperimentStore _experiments = new(store);
    private readonly List<int> _stored = [.. state.StoredJobs.ToArray()];
    private ExperimentState _state = state;

    public Progress Progress => new(_state.Phase, _state.Done, _state.Total) { Waiting = _state.Waiting };

    private string Advice => $"Then `biosweep resume {id}` goes on from the finished work.";

    private MethodVersions Methods => _state.Versions!.Methods;

    public ExperimentState Snapshot()
    {
        _stored.Sort();
        return _state with { StoredJobs = RowSet.Of([.. _stored]) };
    }

    /// <summary>Gives the state that the experiment ends in. It throws only when it is stopped.</summary>
    public async Task<ExperimentState> RunAsync(Submission? submission, string? trace, CancellationToken stop)
    {
        var outage = Retry.WhileUnavailable with { OnRetry = WaitForStore, Time = time };
        var rebuild = new Retry(TimeSpan.Zero, fault => fault is DamagedBlobException) { Repeats = Rebuilds, OnRetry = DropPlan };
        try
        {
            await rebuild.RunAsync(() => outage.RunAsync(() => AdvanceAsync(submission, trace, stop), stop), stop);
            return End(Phase.Done, []);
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
            return End(Phase.Failed, [new("", fault switch
            {
                StoreException => $"{fault.Message} {Advice}",
                _ when MachineFault.IsBehind(fault) => $"The plan could not be made. {MachineFault.Describe(fault)} {Advice}",
                _ => fault.Message,
            })]);
        }
    }

    public void WaitForStore(Exception outage)
    {
        logger.WaitingForStore(id, outage.Message);
        _state = _state with { Waiting = outage.Message };
    }

    private void DropPlan(Exception damage)
    {
        logger.Rebuilding(id, damage.Message);
        pool.ReleaseAsync(id).Ignore();
        _state = _state with { Plan = null };
    }

    private async Task AdvanceAsync(Submission? submission, string? trace, CancellationToken stop)
    {
        // A plan's keys hold the method versions of the silo that made it, so a plan that does not record them is made again.
        if (_state.Plan is null || _state.Versions is null)
        {
            submission ??= await _experiments.ReadSubmissionAsync(id, stop);
            _state = _state with { Plan = null, Versions = RunVersions.OfThisProcess(submission.Study) };
            var batches = await Task.Run(() => RecordingBatch.Of(submission), stop);
            await ExtractAsync(submission, batches, trace, stop);

            Enter(Phase.Planning, total: 0);
            using var span = Telemetry.Start("plan", trace, id);
            var (plan, jobs) = await Task.Run(() => PlanAsync(submission, batches, stop), stop);
            _stored.Clear();
            _state = _state with { Plan = plan, ReusedJobs = 0, FailedJobs = [] };
            Enter(Phase.Sweeping, jobs);
        }

        await SweepAsync(_state.Plan!, trace, stop);
    }

    /// <summary>Has every batch cache and join its features. Those that need a site's answers go last.</summary>
    private async Task ExtractAsync(Submission submission, List<RecordingBatch> batches, string? trace, CancellationToken stop)
    {
        Enter(Phase.Features, batches.Sum(batch => batch.Requests.Length));
        var sites = new SiteRequests(store, submission, time);
        var late = await Task.Run(() => sites.AskAsync(batches, stop), stop);
        await DispatchAsync([.. Enumerable.Range(0, batches.Count).Except(late)], Extract, Record, stop);
        await sites.WaitAsync(reason => _state = _state with { Waiting = reason }, stop);
        await DispatchAsync(late, Extract, Record, stop);

        Task<JobOutcome> Extract(SiloAddress silo, int i) =>
            pool.ExtractOn(silo, batches[i].Key, new(id, batches[i].Requests, trace, Methods));

        // A batch notes the faults of its recordings, so one that fails has met a fault of the machine.
        void Record(int i, JobOutcome outcome)
        {
            var (first, count) = (batches[i].Requests[0].Recording, batches[i].Requests.Length);
            var others = count > 1 ? $" and {count - 1} more" : "";
            _state = outcome.Status is JobStatus.Computed or JobStatus.Reused
                ? _state with { Done = _state.Done + count }
                : throw new StudyFailedException(Sentence.Of(
                    $"The features of {first.File} ({first.Bytes / 1048576.0:F1} MB){others} could not be computed. "
                    + $"{outcome.Reason} {Advice}"));
        }
    }

    private async Task<StoredPlan> PlanAsync(Submission submission, List<RecordingBatch> batches, CancellationToken stop)
    {
        var gathered = await PlanAssembler.GatherAsync(store, submission, batches, stop);
        var plan = await slots.RunAsync(_ => PlanAssembler.Assemble(submission, gathered), stop);
        return new(await _experiments.WritePlanAsync(plan, stop), plan.Jobs.Count);
    }

    private Task SweepAsync(string plan, string? trace, CancellationToken stop) => DispatchAsync(
        [.. Enumerable.Range(0, _state.Total).Except(_stored).Except(_state.FailedJobs.Select(failure => failure.Job))],
        (silo, job) => pool.WorkerOn(silo).Fit(new(id, plan, job, trace, Methods)),
        RecordFit,
        stop);

    private Task DispatchAsync(
        int[] jobs, Func<SiloAddress, int, Task<JobOutcome>> poll, Action<int, JobOutcome> record, CancellationToken stop) =>
        new Dispatcher(time)
        {
            ConsumersPerSlot = _state.Phase == Phase.Features ? 2 : 1,
            IsMetered = _state.Phase == Phase.Sweeping,
            Silos = () => pool.Active,
            Slots = (silo, cancellation) => pool.SlotsAsync(silo, Methods, cancellation),
            Run = (silo, job, cancellation) => pool.FollowAsync(silo, () => poll(silo, job), cancellation),
            NoSiloMessage = $"No silo takes work with the experiment's method versions ({Methods}). "
                + $"Once it has failed, `biosweep resume {id}` computes it with the silos' own.",
            Waiting = reason => _state = _state with { Waiting = reason },
            Settled = (job, outcome) =>
                record(job, outcome.Status == JobStatus.NewerFormat ? throw new InputException("", outcome.Reason!) : outcome),
        }.RunAsync(jobs, stop);

    private void RecordFit(int job, JobOutcome outcome)
    {
        switch (outcome.Status)
        {
            case JobStatus.DamagedInput:
                throw new DamagedBlobException(outcome.Reason!);
            case JobStatus.Failed when outcome.IsMachineFault:
                // Failing its trials would leave selection with others than on another machine.
                throw new StudyFailedException($"{outcome.Reason} {Advice}");
            case JobStatus.Failed:
                Telemetry.JobsFailed.Add(1);
                _state = _state with { FailedJobs = [.. _state.FailedJobs, new(job, outcome.Reason!)] };
                break;
            default:
                _stored.Add(job);
                _state = _state with { ReusedJobs = _state.ReusedJobs + (outcome.Status == JobStatus.Reused ? 1 : 0) };
                break;
        }

        _state = _state with { Done = _state.Done + 1 };
    }

    private void Enter(Phase phase, int total)
    {
        _state = _state with { Phase = phase, Done = 0, Total = total, Waiting = null };
        logger.PhaseEntered(id, phase);
    }

    private ExperimentState End(Phase phase, IReadOnlyList<Problem> problems) =>
        Snapshot() with { Phase = phase, Problems = problems, Ended = time.GetUtcNow(), Waiting = null };

    private sealed record StoredPlan(string Hash, int Jobs);
}
