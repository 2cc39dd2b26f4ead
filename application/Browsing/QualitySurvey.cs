using System.Collections.Concurrent;
using Biosweep.Signals;
using Biosweep.Signals.Quality;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Browsing;

/// <summary>
/// Makes the checks of an upload on stored recordings. That reads every sample, so it works in turns: it goes on while someone
/// keeps asking, and from where it stopped when they ask again.
/// </summary>
internal sealed class QualitySurvey(IReadOnlyList<DatasetRecording> recordings)
{
    private const int TurnMilliseconds = 10_000;

    private readonly ConcurrentQueue<QualityFinding> _findings = [];
    private readonly Dictionary<string, DatasetRecording> _firstByHash = [];
    private readonly Lock _gate = new();
    private Task _turn = Task.CompletedTask;
    private volatile int _done;

    /// <summary>What is known once the turn has ended, or after <paramref name="wait"/>.</summary>
    /// <exception cref="StoreException">The store failed. Asking again tries again.</exception>
    public async Task<QualityProgress> ContinueAsync(IStore store, TimeSpan wait)
    {
        Task turn;
        lock (_gate)
        {
            var last = _turn;
            _turn = last.IsCompleted ? Task.Run(() => TakeTurnAsync(store)) : last;
            turn = last.IsFaulted ? last : _turn;
        }

        await await Task.WhenAny(turn, Task.Delay(wait));
        return new(_done, recordings.Count, [.. _findings]);
    }

    private static Task<List<QualityFinding>> FlawsAsync(IStore store, DatasetRecording one) => StoredRecording.UseAsync(
        store,
        Keys.Recording(one.Site, one.Entry.Content!.Hash),
        one.Entry.Content.Bytes,
        recording => Task.FromResult<List<QualityFinding>>(
        [
            .. from channel in recording.Channels.Index()
            from flaw in SignalQuality.Check(channel.Item)
            where flaw.Kind is not ("label" or "counter")
            select new QualityFinding(one, channel.Item.Name ?? Sentence.Of($"{channel.Index + 1}"), flaw.Kind, flaw.Message),
        ]),
        CancellationToken.None);

    private async Task TakeTurnAsync(IStore store)
    {
        var end = Environment.TickCount64 + TurnMilliseconds;
        for (; _done < recordings.Count && Environment.TickCount64 < end; _done++)
        {
            (await FindingsAsync(store, recordings[_done])).ForEach(_findings.Enqueue);
        }
    }

    private async Task<List<QualityFinding>> FindingsAsync(IStore store, DatasetRecording one)
    {
        if (one.Entry.Content is not { } content)
        {
            return [new(one, "", "unreadable", one.Entry.Fault!)];
        }

        if (!_firstByHash.TryAdd(content.Hash, one) && _firstByHash[content.Hash] is var first && !ReferenceEquals(first, one))
        {
            return (first.Site, first.Entry.File) == (one.Site, one.Entry.File) ? []
                : [new(one, "", "duplicate", $"It has the same samples as {first.Entry.File} at {first.Site}.")];
        }

        try
        {
            return content.IsKept ? [] : await FlawsAsync(store, one);
        }
        catch (Exception fault) when (fault is DamagedBlobException or UnusableSignalException)
        {
            return [new(one, "", "damaged", fault.Message)];
        }
    }
}

internal sealed record QualityProgress(int Done, int Total, IReadOnlyList<QualityFinding> Findings);

internal sealed record QualityFinding(DatasetRecording Recording, string Channel, string Kind, string Message);
