using Biosweep.Application.Agent.Answering;
using Biosweep.Application.Agent.Publishing;
using Biosweep.Application.Agent.Watching;
using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Sites;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent;

/// <summary>
/// Keeps a site's dataset up to date from a folder, and answers requests for features if the site keeps its signals. It only ever
/// calls the store, so the site opens no port.
/// </summary>
internal sealed class SiteAgent : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    private readonly TimeProvider _time;
    private readonly Responder _responder;
    private readonly IProgress<ProgressUpdate> _progress;
    private FolderView? _published;
    private HashSet<string> _warned = [];

    private SiteAgent(
        Destination destination, AgentSettings settings, AgentState state, IProgress<ProgressUpdate> progress, TimeProvider time)
    {
        (Destination, Settings, State, _progress, _time) = (destination, settings, state, progress, time);
        var stamps = new FileStamps(settings.Quiet, time) { TrustsFileTimes = settings.Once || settings.HasPage };
        Watcher = new(settings.Upload.ManifestPath, stamps, state.Index);
        Publisher = new(destination, settings.KeepsSignals, state.Index);
        var (store, queue) = (destination.Store, new RequestQueue(destination.Store, Site, Dataset));
        _responder = new(store, queue, new(store, queue, state.Index, state.Log, state.PolicyPath), state.Log, time);
    }

    public Destination Destination { get; }

    public AgentSettings Settings { get; }

    public AgentState State { get; }

    public FolderWatcher Watcher { get; }

    public Publisher Publisher { get; }

    public string Site => Destination.Site!;

    public string Dataset => Keys.DatasetName(Settings.Upload.Dataset!)!;

    /// <summary>Checks the settings and takes the state folder. It does not call the store, which may be out of reach.</summary>
    /// <exception cref="InputException">The settings, the policy or the log are wrong, or another agent is running.</exception>
    public static async Task<SiteAgent> OpenAsync(
        Destination destination, AgentSettings settings, IProgress<ProgressUpdate> progress, TimeProvider time)
    {
        var dataset = Keys.DatasetName(settings.Upload.Dataset ?? "")
            ?? throw new InputException("", $"Name the dataset with --dataset, in {Keys.NameRule}.");
        var site = destination.Site ?? SiteOf(settings.Upload.ManifestPath);
        return new(destination with { Site = site }, settings, await AgentState.OpenAsync(settings, dataset), progress, time);
    }

    /// <summary>Publishes the files that stop growing within a few quiet times, and replies to the open requests.</summary>
    /// <exception cref="InputException">The manifest is wrong, or the dataset would have no recording.</exception>
    public async Task RunOnceAsync(CancellationToken cancellation)
    {
        const int MostLooks = 4;
        var view = await LookAsync(cancellation);
        for (var looks = 1; view?.IsGrowing != false && looks < MostLooks; looks++)
        {
            _progress.Stage("Waiting for files to stop changing", 0, 0);
            await Task.Delay(Settings.Quiet + TimeSpan.FromMilliseconds(20), _time, cancellation);
            view = await LookAsync(cancellation);
        }

        var review = await PublishAsync(
            view ?? throw new InputException(Settings.Upload.ManifestPath, "The manifest keeps changing."), cancellation);
        await BeatAsync(cancellation);
        await ReplyAsync(cancellation);
        if (review.Draft.Manifest.Entries.Count == 0)
        {
            throw new InputException(Settings.Upload.ManifestPath, "None of its recordings could be published.");
        }
    }

    /// <summary>Goes on until it is stopped. A fault is told once, and the work is tried again.</summary>
    public Task RunAsync(CancellationToken cancellation) =>
        Task.WhenAll(new Routine(Period, _progress, _time).RunAsync(WatchAsync, cancellation), AnswerAsync(cancellation));

    /// <summary>The same without watching the folder, for a contributor who decides when to send.</summary>
    public Task AnswerAsync(CancellationToken cancellation) => Task.WhenAll(
        new Routine(Period, _progress, _time).RunAsync(ReplyAsync, cancellation),
        new Routine(Heartbeat.Period, _progress, _time).RunAsync(BeatAsync, cancellation));

    /// <summary>Looks at the folder, and publishes if it has changed. Otherwise it does not call the store.</summary>
    public async Task WatchAsync(CancellationToken cancellation)
    {
        if (await LookAsync(cancellation) is { } view && !view.IsSameAs(_published))
        {
            await PublishAsync(view, cancellation);
            _published = view;
        }
    }

    public Task ReplyAsync(CancellationToken cancellation) =>
        Settings.KeepsSignals ? _responder.ReplyAsync(_progress, cancellation) : Task.CompletedTask;

    public void Dispose() => State.Dispose();

    private static string SiteOf(string manifest) =>
        ManifestReader.Read(manifest, [])?.Rows.Select(row => row.Site).OfType<string>().Distinct().ToList() switch
        {
            null or [] => Manifest.DefaultSite,
            [var only] => only,
            var several => throw new InputException(
                "--site", $"An agent is for one site, and the manifest has {Wording.Few(several)}. Name one."),
        };

    private async Task<FolderView?> LookAsync(CancellationToken cancellation) =>
        Watcher.IsManifestQuiet ? await Watcher.LookAsync(_progress, cancellation) : null;

    private Task BeatAsync(CancellationToken cancellation) =>
        new Heartbeat(Settings.KeepsSignals, Product.Version).WriteAsync(Destination.Store, Site, Dataset, cancellation);

    private async Task<Review> PublishAsync(FolderView view, CancellationToken cancellation)
    {
        var review = await Publisher.ReviewAsync(view, State.Choices.Read().Join(Settings.Upload, view), cancellation);

        // What stays wrong is told when it first is, and not at every look.
        var held = new List<Problem>();
        held.AddLike(review.Held.Where(row => Settings.Once || !row.IsGrowing).Select(row => row.Problem));
        var notices = review.Warnings.Concat(Destination.IsShared ? [] : review.Undecided.Select(suspect => suspect.Notice));
        List<string> warnings = [.. held.Select(problem => problem.ToString()), .. notices.Select(notice => notice.Message)];
        warnings.Except(_warned).ToList().ForEach(_progress.Warn);
        _warned = [.. warnings];

        if (await Publisher.SendAsync(review, _progress, cancellation) is { Sites: [var site] } result)
        {
            result.Warnings.Select(notice => notice.Message).ToList().ForEach(_progress.Warn);
            _progress.Note($"{Dataset} at {Site} is at version {site.Version}: {Wording.Count(site.Recordings, "recording")}, "
                + $"{site.Changes.Added.Count} added and {site.Changes.Changed.Count} changed. "
                + (Settings.KeepsSignals ? "Their signals stay here." : $"Sent {Wording.Count(site.Sent, "signal")}."));
        }

        return review;
    }
}
