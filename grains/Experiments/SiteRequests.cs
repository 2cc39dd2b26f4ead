using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;
using Biosweep.Studies.Text;

namespace Biosweep.Grains.Experiments;

/// <summary>Asks the sites that keep their signals for an experiment's features, and waits for their replies.</summary>
internal sealed class SiteRequests(IStore store, Submission submission, TimeProvider time)
{
    // Of recordings and their variants, which bounds what an agent does again after a restart. Events count for their size.
    private const int MostInRequest = 1000;
    private const int EventsPerRecording = 100;

    // A site may take days, so the pauses grow.
    private const int FirstPauseMs = 50;
    private const int LongestPauseMs = 5000;

    private readonly List<Pending> _pending = [];

    /// <summary>
    /// Leaves requests for what is neither cached nor answered. Gives the indexes of the batches that must wait.
    /// </summary>
    public async Task<int[]> AskAsync(IReadOnlyList<RecordingBatch> batches, CancellationToken cancellation)
    {
        var lacking = await Concurrently.MapAsync(
            batches, StoreExtensions.Concurrency, batch => LackingAsync(batch, cancellation), cancellation);
        var bySource = lacking.SelectMany(wanted => wanted)
            .GroupBy(wanted => (wanted.Recording.Site, submission.Sources[wanted.Recording.Source].Dataset));
        foreach (var wanted in bySource)
        {
            var queue = new RequestQueue(store, wanted.Key.Site, wanted.Key.Dataset!);
            var requests = RequestsFor(wanted).ToDictionary(queue.KeyOf);

            // What an earlier try left stays only if it is still open and still wanted.
            var own = (await queue.ListAsync(cancellation)).FindAll(one => RequestQueue.ExperimentOf(one.Key) == submission.Id);
            foreach (var stale in own.Where(one => one.HasReply || !requests.ContainsKey(one.Key)))
            {
                await queue.RemoveAsync(stale.Key, cancellation);
            }

            _pending.Add(new(queue, requests));
            await PollAsync(_pending[^1], cancellation);
        }

        return [.. Enumerable.Range(0, batches.Count).Where(i => lacking[i].Count > 0)];
    }

    /// <summary>Returns once every site has answered. Meanwhile it says which have not.</summary>
    /// <exception cref="StudyFailedException">A site declined.</exception>
    public async Task WaitAsync(Action<string?> waiting, CancellationToken cancellation)
    {
        for (var pause = FirstPauseMs; _pending.Count > 0; pause = Math.Min(pause * 11 / 10, LongestPauseMs))
        {
            var sentences = new List<string>();
            foreach (var site in _pending)
            {
                if (await PollAsync(site, cancellation) is { } since)
                {
                    sentences.Add($"Site {site.Queue.Site} keeps its signals, and has had a request for features since "
                        + $"{Utc(since)}; {await AgentAsync(site.Queue, cancellation)}.");
                }
            }

            _pending.RemoveAll(site => site.Requests.Count == 0);
            waiting(_pending.Count > 0 ? string.Join(' ', sentences) : null);
            await Task.Delay(TimeSpan.FromMilliseconds(_pending.Count > 0 ? pause : 0), time, cancellation);
        }
    }

    private static string Utc(DateTimeOffset instant) => Sentence.Of($"{instant.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC");

    private async Task<List<RowRequest>> LackingAsync(RecordingBatch batch, CancellationToken cancellation)
    {
        var kept = batch.Requests.Zip(batch.Features).Where(one => one.First.Recording.IsKept).ToList();
        if (kept.Count == 0 || await BatchFile.IsWholeAsync(store, batch.Key, cancellation))
        {
            return [];
        }

        var lacking = new List<RowRequest>();
        foreach (var (request, key) in kept)
        {
            try
            {
                _ = await FeatureFile.TryReadAsync(store, key, cancellation)
                    ?? await new AnswerFile(store, request).ReadAsync(cancellation);
            }
            catch (DamagedBlobException)
            {
                lacking.Add(request);
            }
        }

        return lacking;
    }

    /// <summary>A recording's variants stay together, so that the site judges them at once.</summary>
    private IEnumerable<FeatureRequest> RequestsFor(IEnumerable<RowRequest> wanted)
    {
        var (size, methods) = (0L, MethodVersions.Current.For(submission.Study));
        return
            from own in wanted.GroupBy(one => one.Recording.Hash)
            group own by (size += own.Sum(SizeOf)) / MostInRequest into part
            let items = RequestItem.Of(part.SelectMany(own => own).Select(one => (one.Recording.Hash, one.Recipe!)))
            select new FeatureRequest(submission.Id, submission.Study.Name, methods, items) { User = submission.Owner };

        static int SizeOf(RowRequest request) => 1 + ((request.Recording.Events?.Count ?? 0) / EventsPerRecording);
    }

    /// <summary>
    /// Adds the requests that the site lacks and removes the answered ones. Gives the time of the oldest open one.
    /// </summary>
    private async Task<DateTimeOffset?> PollAsync(Pending site, CancellationToken cancellation)
    {
        var (queue, open) = (site.Queue, new List<DateTimeOffset>());
        var listed = (await queue.ListAsync(cancellation)).ToDictionary(one => one.Key);
        foreach (var (key, request) in site.Requests.ToList())
        {
            if (!listed.TryGetValue(key, out var queued))
            {
                await queue.AddAsync(request, cancellation);
                open.Add(time.GetUtcNow());
            }
            else if (queued.HasReply && await IsAnsweredAsync(queue, key, cancellation))
            {
                await queue.RemoveAsync(key, cancellation);
                site.Requests.Remove(key);
            }
            else
            {
                open.Add(queued.Written);
            }
        }

        return open.Count > 0 ? open.Min() : null;
    }

    private async Task<bool> IsAnsweredAsync(RequestQueue queue, string key, CancellationToken cancellation)
    {
        var again = $"`biosweep resume {submission.Id}` asks again.";
        try
        {
            var reply = await queue.ReadReplyAsync(key, cancellation);
            return reply?.Refusal is { } reason
                ? throw new StudyFailedException($"Site {queue.Site} declined the study: {Spelling.Printable(reason)} {again}")
                : reply is not null;
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            throw new StudyFailedException($"The reply of site {queue.Site} cannot be read. {fault.Message} {again}");
        }
    }

    private async Task<string> AgentAsync(RequestQueue queue, CancellationToken cancellation)
    {
        var container = Keys.Container(queue.Site);
        var heartbeats = await store.ListAsync(SiteKeys.Agents(container), cancellation);
        return heartbeats.FirstOrDefault(blob => blob.Key == SiteKeys.Agent(container, queue.Dataset)) is { } seen
            ? $"its agent was last seen at {Utc(seen.Written)}"
            : "its agent has not been seen";
    }

    /// <summary>A site's open requests, by key.</summary>
    private sealed record Pending(RequestQueue Queue, Dictionary<string, FeatureRequest> Requests);
}
