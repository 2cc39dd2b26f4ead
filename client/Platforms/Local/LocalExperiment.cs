using Biosweep.Application;
using Biosweep.Application.Experiments;
using Biosweep.Application.Exporting;
using Biosweep.Reports;
using Biosweep.Studies.Results;

namespace Biosweep.Client.Platforms.Local;

internal sealed class LocalExperiment(ExperimentClient experiment, IProgress<ProgressUpdate> progress) : IExperiment
{
    private FinishedExperiment? _finished;
    private Report? _report;

    public string Id => experiment.Id;

    public string Flags => experiment.Backend.Flags;

    public async Task<FinishedExperiment> FinishAsync(CancellationToken cancellation) =>
        _finished = await experiment.FinishAsync(cancellation);

    public Task<FinishedExperiment> WaitAsync(CancellationToken cancellation) => experiment.WaitAsync(cancellation);

    public Task<FinishedExperiment> ResumeAsync(CancellationToken cancellation) => experiment.ResumeAsync(cancellation);

    public async Task<FinishedExperiment> LoadAsync(CancellationToken cancellation) =>
        _finished ??= await experiment.LoadAsync(cancellation);

    public Task<string> CancelAsync(CancellationToken cancellation) => experiment.CancelAsync(cancellation);

    public async Task<string> ReportAsync(CancellationToken cancellation) => (await BuildAsync(cancellation)).Html();

    public async Task<IReadOnlyList<NamedFile>> FilesAsync(FileKind kind, CancellationToken cancellation) =>
        kind == FileKind.Figures
            ? (await BuildAsync(cancellation)).FigureFiles()
            : await ResultFiles.OfAsync(kind, experiment.Backend.Store, await LoadAsync(cancellation), cancellation);

    public Task<ExportedModel> ExportAsync(ExportRequest request, CancellationToken cancellation) =>
        request.RunAsync(experiment, progress, cancellation);

    private async Task<Report> BuildAsync(CancellationToken cancellation) =>
        _report ??= await Report.OfAsync(experiment.Backend.Store, await LoadAsync(cancellation), cancellation);
}
