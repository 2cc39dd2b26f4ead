using Biosweep.Application;
using Biosweep.Application.Access;
using Biosweep.Application.Backends;
using Biosweep.Application.Drafting;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Submitting;
using Biosweep.Storage.Access;

namespace Biosweep.Client.Platforms.Local;

/// <summary>The use cases in this process, on a workspace or with a cluster's own credentials.</summary>
internal sealed class LocalPlatform(Backend backend, IProgress<ProgressUpdate> progress) : IPlatform
{
    public string Flags => backend.Flags;

    public bool IsShared => backend.IsCluster;

    public IPeople People => new PeopleManager(backend.Store, Person.Local, TimeProvider.System);

    public Task<IReadOnlyList<ListedDataset>> DatasetsAsync(string? name, CancellationToken cancellation) =>
        DatasetLister.ListAsync(backend.Store, name, progress, cancellation);

    public Task<string> DraftAsync(string dataset, string name, CancellationToken cancellation) =>
        StudyDrafter.DraftAsync(backend.Store, dataset, name, progress, cancellation);

    public Task<Preview> PreviewAsync(RunRequest request, CancellationToken cancellation) =>
        Preview.OfAsync(backend, request, progress, cancellation);

    public async Task<IExperiment> SubmitAsync(RunRequest request, CancellationToken cancellation) =>
        new LocalExperiment(await Submitter.SubmitAsync(backend, request, progress, cancellation), progress);

    public async Task<IExperiment> FindAsync(string typed, string command, CancellationToken cancellation) =>
        new LocalExperiment(new(backend, progress, await ExperimentIds.ResolveAsync(backend, typed, cancellation)), progress);

    public Task<ExperimentStatus[]> StatusAsync(string? typed, CancellationToken cancellation) =>
        ExperimentStatus.ReadAsync(backend, typed, cancellation);

    public async Task<PruneOffer> PlanPruneAsync(string? experiment, CancellationToken cancellation)
    {
        var pruner = new Pruner(backend, progress);
        var plan = await pruner.PlanAsync(experiment, cancellation);
        return new(plan.Result(removed: false), (cancel, stop) => pruner.CarryOutAsync(plan, cancel, stop));
    }

    public Task<IReadOnlyList<AuditEntry>> AuditAsync(AuditFilter filter, CancellationToken cancellation) =>
        new AuditLog(backend.Store).ReadAsync(filter, cancellation);

    public ValueTask DisposeAsync() => backend.DisposeAsync();
}
