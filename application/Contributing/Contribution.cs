using Biosweep.Application.Agent;
using Biosweep.Application.Agent.Publishing;
using Biosweep.Application.Agent.Watching;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Uploading;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Contributing;

/// <summary>What a contributor does at a site's agent by hand: check, send, look back and withdraw.</summary>
/// <param name="agent">The agent, which must not be watching its folder itself.</param>
/// <param name="stop">Ends a sending that is under way.</param>
internal sealed class Contribution(SiteAgent agent, CancellationToken stop) : IProgress<ProgressUpdate>, IDisposable
{
    // The watcher serves one caller at a time.
    private readonly SemaphoreSlim _turn = new(1);
    private volatile Sending? _sending;

    public SiteAgent Agent => agent;

    public ManifestEditor Manifest { get; } = new(agent.Settings.Upload.ManifestPath);

    /// <summary>
    /// Asks a hub for the site's datasets, with who used them. Null where there is none, and so no such record.
    /// </summary>
    public Func<CancellationToken, Task<IReadOnlyList<ListedDataset>>>? HubDatasets { get; init; }

    /// <summary>The last sending, if there was one.</summary>
    public Sending? Sending => _sending;

    public Task<List<WatchedFile>> CheckAsync(IReadOnlyList<ManifestRow> rows, CancellationToken cancellation) =>
        InTurnAsync(() => agent.Watcher.CheckAsync(rows, new Progress<ProgressUpdate>(), cancellation), cancellation);

    /// <exception cref="InputException">The manifest is unfinished or wrong.</exception>
    public async Task<Review> ReviewAsync(CancellationToken cancellation)
    {
        var view = await InTurnAsync(() => agent.Watcher.LookAsync(new Progress<ProgressUpdate>(), cancellation), cancellation);
        return await agent.Publisher.ReviewAsync(
            view, agent.State.Choices.Read().Join(agent.Settings.Upload, view), cancellation);
    }

    /// <summary>Starts sending what a review showed, and returns. <see cref="Sending"/> tells how it goes.</summary>
    /// <exception cref="InputException">Something else would be sent by now, or a sending is under way.</exception>
    public async Task StartSendingAsync(string digest, CancellationToken cancellation)
    {
        var (last, review) = (_sending, await ReviewAsync(cancellation));
        var fault = review.Digest != digest ? "The files, cells or choices have changed, so nothing was sent. Look again."
            : review.Undecided.Any() ? "Decide first on what looks like an identifier."
            : last is { HasEnded: false } || Interlocked.CompareExchange(ref _sending, new(new("Starting", 0, 0)), last) != last
                ? "The files are being sent already."
            : null;
        _ = fault is null ? Task.Run(() => SendAsync(review), CancellationToken.None) : throw new InputException("", fault);
    }

    public async Task<Holdings> HoldingsAsync(CancellationToken cancellation)
    {
        var repository = new DatasetRepository(agent.Destination.Store);
        var history = await repository.HistoryAsync(agent.Dataset, agent.Site, cancellation);
        var latest = await repository.TryReadAsync(history.Latest, cancellation);
        var (entries, listed) = (latest?.Manifest.Entries ?? [], HubDatasets is null ? [] : await HubDatasets(cancellation));
        var subjects =
            from own in entries.GroupBy(entry => entry.Subject)
            let labels = own.Select(entry => entry.Label).OfType<string>().Distinct()
            select new HeldSubject(own.Key, own.DistinctBy(entry => entry.File).Count(), [.. labels]);
        var uses = listed.FirstOrDefault(dataset => dataset.Name == agent.Dataset && dataset.Site == agent.Site)?.UsedBy;
        return new(latest is null ? null : ListedDataset.Of(latest), [.. subjects], uses) { HasSignals = entries.Sent().Any() };
    }

    /// <inheritdoc cref="Withdrawer.WithdrawSubjectAsync"/>
    public Task<WithdrawalResult> WithdrawAsync(string subject, CancellationToken cancellation) =>
        new Withdrawer(agent.Destination).WithdrawSubjectAsync(agent.Dataset, subject, cancellation);

    public void Dispose() => _turn.Dispose();

    void IProgress<ProgressUpdate>.Report(ProgressUpdate value) =>
        _sending = value is StageProgress stage ? new(stage) : _sending;

    private async Task SendAsync(Review review)
    {
        try
        {
            var result = await agent.Publisher.SendAsync(review, this, stop);
            _sending = new(Stage: null) { Result = result };
        }
        catch (Exception fault)
        {
            _sending = new(Stage: null) { Fault = fault.Message };
        }
    }

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }
}

/// <summary>How far a sending has come or, once it has no stage, how it ended.</summary>
internal sealed record Sending(StageProgress? Stage)
{
    public bool HasEnded => Stage is null;

    /// <summary>Null also if there was nothing new.</summary>
    public UploadResult? Result { get; init; }

    public string? Fault { get; init; }
}

/// <summary>What the store holds of a site's dataset.</summary>
/// <param name="Latest">Its last version, if it has one.</param>
/// <param name="Subjects">That version's.</param>
/// <param name="UsedBy">Null where no hub records it.</param>
internal sealed record Holdings(ListedDataset? Latest, IReadOnlyList<HeldSubject> Subjects, IReadOnlyList<DatasetUse>? UsedBy)
{
    /// <summary>Whether the store holds signals of that version.</summary>
    public bool HasSignals { get; init; }
}

internal sealed record HeldSubject(string Code, int Recordings, IReadOnlyList<string> Labels);
