using Biosweep.Application.Uploading;
using Biosweep.Signals;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Rows;

namespace Biosweep.Application.Agent.Answering;

/// <summary>Has each request judged, logs the decision, and only then computes and sends what was accepted.</summary>
internal sealed class Responder(IStore store, RequestQueue queue, RequestJudge judge, RequestLog log, TimeProvider time)
{
    private const int LongestText = 1000;

    /// <summary>Replies to every open request.</summary>
    /// <exception cref="InputException">The policy is wrong. The requests stay open.</exception>
    public async Task ReplyAsync(IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        foreach (var key in (await queue.ListAsync(cancellation)).Where(queued => !queued.HasReply).Select(queued => queued.Key))
        {
            var (request, verdict) = await ReadAsync(key, cancellation);
            if (verdict is null)
            {
                continue;
            }

            var entry = new LoggedRequest(
                time.GetUtcNow(),
                RequestQueue.ExperimentOf(key)!,
                Cut(request?.Study) ?? "",
                Cut(request?.User),
                verdict.Refusal is null ? Decision.Accepted : Decision.Declined,
                Cut(verdict.Refusal),
                RequestItem.Of(verdict.Asked.SelectMany(one => one.Recipes, (one, recipe) => (one.Hash, WithoutTimes(recipe)))));
            Log(entry, progress);
            if (entry.Decision == Decision.Accepted && await SendAsync(verdict.Asked, progress, cancellation) is { } failure)
            {
                Log(entry = entry with { Time = time.GetUtcNow(), Decision = Decision.Failed, Reason = Cut(failure) }, progress);
            }

            await queue.ReplyAsync(key, new(entry.Reason), cancellation);
        }
    }

    private static string? Cut(string? text) => text?.Length > LongestText ? text[..LongestText] : text;

    private static RowRecipe WithoutTimes(RowRecipe recipe) => recipe.Features.Events is { } events
        ? recipe with { Features = recipe.Features with { Events = events with { Listed = null } } }
        : recipe;

    private void Log(LoggedRequest entry, IProgress<ProgressUpdate> progress)
    {
        log.Append(entry);
        progress.Report(new Remark(entry.Summary, IsWarning: entry.Decision != Decision.Accepted));
    }

    /// <summary>There is no verdict on a request that was taken back.</summary>
    private async Task<(FeatureRequest? Request, Verdict? Verdict)> ReadAsync(string key, CancellationToken cancellation)
    {
        try
        {
            var request = await queue.ReadAsync(key, cancellation);
            return (request, request is null ? null : await judge.JudgeAsync(request, cancellation));
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            return (null, new("Its agent cannot read the request, which is damaged or from a newer biosweep.", []));
        }
    }

    /// <summary>
    /// Gives the reason if a recording could not be answered. Leaving it out would give a result, and the wrong one.
    /// </summary>
    private async Task<string?> SendAsync(
        IReadOnlyList<AskedRecording> all, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var done = 0;
        try
        {
            await Concurrently.ForEachAsync(
                all,
                Math.Min(Environment.ProcessorCount, LocalRecording.AtOnce(all.Select(asked => asked.Files[0].Source.Row("")))),
                async asked =>
                {
                    await SendAsync(asked, cancellation);
                    progress.Stage("Computing features", Interlocked.Increment(ref done), all.Count);
                },
                cancellation);
            return null;
        }
        catch (StudyFailedException lost)
        {
            return lost.Message;
        }
        catch (Exception fault) when (fault is not (StoreException or OperationCanceledException))
        {
            // The message may name the site's folders, so it stays here.
            progress.Warn(fault.Message);
            return $"Its agent could not compute the features ({fault.GetType().Name}). The agent's own messages say more.";
        }
    }

    private async Task SendAsync(AskedRecording asked, CancellationToken cancellation)
    {
        foreach (var file in asked.Files)
        {
            using var local = LocalRecording.Read(file.Source.Row(asked.Name!));
            if (local.Entry.Content?.Hash != asked.Hash)
            {
                continue;
            }

            // As a silo would read it, without the file's markers and other text.
            List<Annotation> beats = [.. (local.Recording!.Annotations ?? []).Where(annotation => annotation.IsBeat)];
            var recording = new Recording(local.Recording.Channels) { Annotations = beats.Count > 0 ? beats : null };
            foreach (var recipe in asked.Recipes)
            {
                await new AnswerFile(store, queue.Site, asked.Hash, recipe).WriteAsync(RowsOf(recording, recipe), cancellation);
            }

            return;
        }

        throw new StudyFailedException(asked.Lost);
    }

    private static RecordingRows RowsOf(Recording recording, RowRecipe recipe)
    {
        var rows = RowExtraction.Run(recording, recipe);
        return rows.Fault is not null ? rows : rows with
        {
            Facts = rows.Facts with { Rates = [.. recipe.Features.ChannelsOf(recording).Select(channel => channel.Rate!.Value)] },
        };
    }
}
