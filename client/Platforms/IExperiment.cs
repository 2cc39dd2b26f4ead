using Biosweep.Application.Experiments;
using Biosweep.Application.Exporting;
using Biosweep.Reports;
using Biosweep.Studies.Results;

namespace Biosweep.Client.Platforms;

/// <summary>One experiment of a platform. The verbs are those of <see cref="ExperimentClient"/>.</summary>
internal interface IExperiment
{
    string Id { get; }

    /// <inheritdoc cref="IPlatform.Flags"/>
    string Flags { get; }

    Task<FinishedExperiment> FinishAsync(CancellationToken cancellation);

    Task<FinishedExperiment> WaitAsync(CancellationToken cancellation);

    Task<FinishedExperiment> ResumeAsync(CancellationToken cancellation);

    Task<FinishedExperiment> LoadAsync(CancellationToken cancellation);

    Task<string> CancelAsync(CancellationToken cancellation);

    /// <summary>The HTML.</summary>
    Task<string> ReportAsync(CancellationToken cancellation);

    Task<IReadOnlyList<NamedFile>> FilesAsync(FileKind kind, CancellationToken cancellation);

    Task<ExportedModel> ExportAsync(ExportRequest request, CancellationToken cancellation);
}
