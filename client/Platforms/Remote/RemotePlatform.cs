using System.Globalization;
using System.Text;
using Biosweep.Application;
using Biosweep.Application.Access;
using Biosweep.Application.Experiments;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Submitting;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Api;
using Biosweep.Storage.Access;
using Biosweep.Studies;
using static Biosweep.Client.Platforms.Remote.HubConnection;

namespace Biosweep.Client.Platforms.Remote;

/// <summary>The use cases at a hub.</summary>
internal sealed class RemotePlatform(HubAddress address, IProgress<ProgressUpdate> progress) : IPlatform
{
    private readonly HubConnection _hub = new(address, progress);

    public string Flags { get; init; } = "";

    public bool IsShared => true;

    public IPeople People => new RemotePeople(_hub);

    public Task<IReadOnlyList<ListedDataset>> DatasetsAsync(string? name, CancellationToken cancellation) =>
        _hub.GetAsync(name is null ? "datasets" : $"datasets/{Part(name)}", HousekeepingJson.Default.Datasets, cancellation);

    public async Task<string> DraftAsync(string dataset, string name, CancellationToken cancellation) => Encoding.UTF8.GetString(
        (await _hub.SendAsync(
            new(HttpMethod.Get, $"datasets/{Part(dataset)}/draft{Query(("study", name))}"), cancellation)).Body);

    public Task<Preview> PreviewAsync(RunRequest request, CancellationToken cancellation) =>
        _hub.AskAsync(Post("previews", request), PreviewJson.Default.Preview, cancellation);

    public async Task<IExperiment> SubmitAsync(RunRequest request, CancellationToken cancellation)
    {
        var post = Post("experiments", request) with { Header = (Protocol.IdempotencyKey, Guid.NewGuid().ToString()) };
        var submitted = await _hub.AskAsync(post, ApiJson.Default.Submitted, cancellation);
        return new RemoteExperiment(_hub, progress, submitted.Id, Flags) { File = request.Read([]) };
    }

    public async Task<IExperiment> FindAsync(string typed, string command, CancellationToken cancellation)
    {
        var path = $"experiments/{Part(typed)}{Query(("for", command))}";
        var status = await _hub.GetAsync(path, StatusJson.Default.ExperimentStatus, cancellation);
        return new RemoteExperiment(_hub, progress, status.Id, Flags);
    }

    public async Task<ExperimentStatus[]> StatusAsync(string? typed, CancellationToken cancellation) => typed is null
        ? await _hub.GetAsync("experiments", StatusJson.Default.ExperimentStatusArray, cancellation)
        : [await _hub.GetAsync($"experiments/{Part(typed)}", StatusJson.Default.ExperimentStatus, cancellation)];

    public async Task<PruneOffer> PlanPruneAsync(string? experiment, CancellationToken cancellation)
    {
        var json = HousekeepingJson.Default.PruneResult;
        var preview = await _hub.GetAsync($"prune{Query(("experiment", experiment))}", json, cancellation);
        var agreed = new PruneRequest([.. preview.Experiments.Select(gone => gone.Id)], experiment);
        return new(preview, (cancel, stop) =>
            _hub.AskAsync(HubRequest.Post("prune", agreed with { Cancel = cancel }, ApiJson.Default.PruneRequest), json, stop));
    }

    public Task<IReadOnlyList<AuditEntry>> AuditAsync(AuditFilter filter, CancellationToken cancellation)
    {
        var since = filter.Since?.ToString("O", CultureInfo.InvariantCulture);
        var query = Query(("user", filter.User), ("dataset", filter.Dataset), ("since", since));
        return _hub.GetAsync($"audit{query}", AccessJson.Default.AuditEntries, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        _hub.Dispose();
        return default;
    }

    private static HubRequest Post(string path, RunRequest request)
    {
        if (request.Columns.DropsAny)
        {
            throw new InputException("--drop-column", "A study's tables go to a hub whole. Take the column out of the file.");
        }

        // The name alone, since the folders above may say who the user is.
        var sent = SentStudy.Pack(request.Study);
        var study = new StudyRequest(sent.Text, Path.GetFileName(request.Study), sent.Files, request.Seed);
        return HubRequest.Post(path, study, ApiJson.Default.StudyRequest);
    }
}
