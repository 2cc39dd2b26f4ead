using Biosweep.Application.Access;
using Biosweep.Application.Agent;
using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Monitoring;
using Biosweep.Hub.Access;
using Biosweep.Storage.Access;

namespace Biosweep.Hub.Actions;

/// <summary>The use cases that only an operator has. They work on the whole backend.</summary>
internal sealed class OperatorActions(
    Caller caller, Backend backend, AuditLog audit, ExperimentOrigins origins, TimeProvider time)
{
    public async Task<IPeople> PeopleAsync()
    {
        await caller.RequireAsync(Operation.User);
        return new PeopleManager(backend.Store, caller.Person.Name, time);
    }

    public async Task<IReadOnlyList<AuditEntry>> AuditAsync(AuditFilter filter, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Audit);
        return await audit.ReadAsync(filter, cancellation);
    }

    /// <summary>Null if no silo answers within a few seconds.</summary>
    public async Task<IReadOnlyList<ListedSilo>?> SilosAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Monitor);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(backend.IsCluster ? TimeSpan.FromSeconds(5) : Timeout.InfiniteTimeSpan);
        var asked = SystemSurvey.SilosAsync(backend, patience.Token);
        await ((Task)asked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asked.IsCompletedSuccessfully ? await asked : null;
    }

    public async Task<IReadOnlyList<ListedAgent>> AgentsAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Monitor);
        return await AgentLister.ListAsync(backend.Store, time, cancellation);
    }

    public async Task<IReadOnlyList<StorageUse>> StorageAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Monitor);
        return await SystemSurvey.StorageAsync(backend.Store, cancellation);
    }

    /// <summary>What pruning would remove, with the experiment of this id or prefix if one is given.</summary>
    public async Task<PruneResult> PlanPruneAsync(string? experiment, CancellationToken cancellation) =>
        (await PlanAsync(experiment, cancellation)).Result(removed: false);

    public async Task<PruneResult> PruneAsync(PruneRequest request, CancellationToken cancellation)
    {
        var plan = Pruner.RequireSameExperiments(request.Agreed, await PlanAsync(request.Experiment, cancellation));
        var entry = caller.Entry(Operation.Prune);
        await caller.RecordAsync(entry with { Detail = Wording.Count(plan.Blobs.Count(), "stored file") });
        foreach (var id in plan.ExperimentIds)
        {
            await caller.RecordAsync(entry with { Experiment = id, Datasets = (await origins.OfAsync(id)).Datasets });
        }

        return await new Pruner(backend, caller).CarryOutAsync(plan, request.Cancel, cancellation);
    }

    private async Task<PrunePlan> PlanAsync(string? experiment, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Prune);
        var id = experiment == "last" ? await ExperimentIds.ResolveAsync(caller.Backend, experiment, cancellation) : experiment;
        return await new Pruner(backend, caller).PlanAsync(id, cancellation);
    }
}

/// <summary>A prune that was shown and agreed to.</summary>
/// <param name="Agreed">The ids of the experiments that were shown. If more have to go by now, nothing is removed.</param>
/// <param name="Experiment">An experiment to forget in any case.</param>
/// <param name="Cancel">Whether to cancel running experiments that have to go.</param>
internal sealed record PruneRequest(IReadOnlyList<string> Agreed, string? Experiment = null, bool Cancel = false);
