using System.Text;
using Biosweep.Application;
using Biosweep.Application.Experiments;
using Biosweep.Application.Exporting;
using Biosweep.Hub.Api;
using Biosweep.Reports;
using Biosweep.Storage.Experiments;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Client.Platforms.Remote;

internal sealed class RemoteExperiment(HubConnection hub, IProgress<ProgressUpdate> progress, string id, string flags)
    : IExperiment
{
    public string Id => id;

    public string Flags => flags;

    /// <inheritdoc cref="ExperimentClient.File"/>
    public StudyFile? File { get; init; }

    public Task<FinishedExperiment> FinishAsync(CancellationToken cancellation) => WaitAsync(cancellation);

    public async Task<FinishedExperiment> WaitAsync(CancellationToken cancellation)
    {
        try
        {
            while (await AskAsync(HttpMethod.Get, "?wait=true", cancellation) is { IsRunning: true } status)
            {
                progress.Report(status.Progress);
            }
        }
        catch (OperationCanceledException)
        {
            throw InterruptedException.GoesOn(id, flags);
        }

        return await LoadAsync(cancellation);
    }

    public async Task<FinishedExperiment> ResumeAsync(CancellationToken cancellation)
    {
        await AskAsync(HttpMethod.Post, "/resume", cancellation);
        return await WaitAsync(cancellation);
    }

    public async Task<FinishedExperiment> LoadAsync(CancellationToken cancellation)
    {
        try
        {
            return await ScoreArchive.UnpackAsync(await DownloadAsync("/scores", cancellation), id, cancellation);
        }
        catch (InputException refused) when (File is not null)
        {
            throw new InputException(File.Locate(refused.Problems));
        }
    }

    public async Task<string> CancelAsync(CancellationToken cancellation) =>
        (await AskAsync(HttpMethod.Post, "/cancel", cancellation)).Status;

    public async Task<string> ReportAsync(CancellationToken cancellation) =>
        Encoding.UTF8.GetString(await DownloadAsync("/report", cancellation));

    public async Task<IReadOnlyList<NamedFile>> FilesAsync(FileKind kind, CancellationToken cancellation) =>
        ResultFiles.Unzip(await DownloadAsync($"/{kind.ToString().ToLowerInvariant()}", cancellation));

    public async Task<ExportedModel> ExportAsync(ExportRequest request, CancellationToken cancellation)
    {
        var path = $"experiments/{id}/model{HubConnection.Query(("task", request.Task), ("trial", request.Trial))}";
        var subject = (Protocol.SubjectHeader, request.Subject is null ? null : Uri.EscapeDataString(request.Subject));
        var answer = await hub.SendAsync(new(HttpMethod.Get, path) { Header = subject }, cancellation);
        return ExportedModel.Decode(HubAddress.Option, answer.Body);
    }

    private Task<ExperimentStatus> AskAsync(HttpMethod method, string rest, CancellationToken cancellation) =>
        hub.AskAsync(new(method, $"experiments/{id}{rest}"), StatusJson.Default.ExperimentStatus, cancellation);

    private async Task<byte[]> DownloadAsync(string rest, CancellationToken cancellation) =>
        (await hub.SendAsync(new(HttpMethod.Get, $"experiments/{id}{rest}"), cancellation)).Body;
}
