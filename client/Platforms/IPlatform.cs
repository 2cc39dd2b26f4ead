using Biosweep.Application.Access;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Submitting;
using Biosweep.Storage.Access;

namespace Biosweep.Client.Platforms;

/// <summary>Where a command's use cases run: in the command itself, or at a hub. A command cannot tell which.</summary>
internal interface IPlatform : IAsyncDisposable
{
    /// <summary>What to add to a command so that it finds this platform again.</summary>
    string Flags { get; }

    /// <summary>Whether it is on other machines, so that experiments go on when the command ends.</summary>
    bool IsShared { get; }

    IPeople People { get; }

    Task<IReadOnlyList<ListedDataset>> DatasetsAsync(string? name, CancellationToken cancellation);

    /// <summary>The text of a study of that name.</summary>
    Task<string> DraftAsync(string dataset, string name, CancellationToken cancellation);

    Task<Preview> PreviewAsync(RunRequest request, CancellationToken cancellation);

    Task<IExperiment> SubmitAsync(RunRequest request, CancellationToken cancellation);

    /// <summary>By its id, a unique start of it, or <c>last</c>. A hub logs a refusal under the command's name.</summary>
    Task<IExperiment> FindAsync(string typed, string command, CancellationToken cancellation);

    /// <summary>Of one experiment or, given none, of all.</summary>
    Task<ExperimentStatus[]> StatusAsync(string? typed, CancellationToken cancellation);

    Task<PruneOffer> PlanPruneAsync(string? experiment, CancellationToken cancellation);

    Task<IReadOnlyList<AuditEntry>> AuditAsync(AuditFilter filter, CancellationToken cancellation);
}

/// <summary>What pruning would remove, and the way to do so, with or without cancelling running experiments.</summary>
internal sealed record PruneOffer(PruneResult Preview, Func<bool, CancellationToken, Task<PruneResult>> AcceptAsync);
