using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

internal sealed record ChannelExcerpt(string Name, string? Unit, IReadOnlyList<SignalPiece> Pieces);

/// <summary>An event of one of the study's classes, untrimmed.</summary>
internal sealed record ClassEvent(int Class, double Start, double End);

/// <summary>The shortest part of a recording that has a row of each of its classes, with the events that lie in it.</summary>
internal sealed record EventExample(
    string Source, double Start, double End, IReadOnlyList<ChannelExcerpt> Channels, IReadOnlyList<ClassEvent> Events)
{
    private const int MostChannels = 8;
    private const double MostSeconds = 300;
    private const double SecondsAround = 3;

    /// <summary>Of the first recording with the most classes. Null if there are no events, or no signal.</summary>
    public static async Task<EventExample?> LoadAsync(IStore store, FinishedExperiment experiment, CancellationToken cancellation)
    {
        var study = experiment.Submission.Study;
        var atHand = experiment.Plan.Rows.Kinds.Where(row => !experiment.Submission.Recordings[row.Recording].IsKept);
        if (study.Events is null || !atHand.Any())
        {
            return null;
        }

        var recording = atHand.GroupBy(row => row.Recording).MaxBy(ClassesIn)!.Key;
        var rows = Array.ConvertAll(experiment.Plan.Rows.OfKinds(row => row.Recording == recording), row =>
            experiment.Plan.Rows[row]);
        try
        {
            var signal = await StoredSignal.LoadAsync(store, experiment.Submission, recording, cancellation);
            var (first, last) = ShortestWithEveryClass(rows);
            var events = signal.Events().ConvertAll(item => new ClassEvent(study.ClassOf(item.Label), item.Start, item.End));
            var from = first - SecondsAround;
            var to = Math.Min(last + (study.Signal.Window ?? 0) + SecondsAround, from + MostSeconds);
            var shown = Math.Min(signal.Recipe.Channels.Count, MostChannels);
            List<ChannelExcerpt> channels = [.. Enumerable.Range(0, shown).Select(i => Cut(signal, i, from, to))];
            var pieces = channels.SelectMany(channel => channel.Pieces).ToList();
            (from, to) = (pieces.Min(one => one.Start), pieces.Max(one => one.Start + (one.Samples.Length / one.Rate)));
            events.RemoveAll(one => one.Class < 0 || one.Start >= to || one.End <= from);
            return new(signal.Source, from, to, channels, events);
        }
        catch (Exception fault) when (fault is StoreException or UnusableSignalException)
        {
            return null;
        }
    }

    private static int ClassesIn(IEnumerable<SweepRow> rows) => rows.DistinctBy(row => row.Class).Count();

    private static (double First, double Last) ShortestWithEveryClass(SweepRow[] rows)
    {
        var (classes, latest) = (ClassesIn(rows), new Dictionary<int, double>());
        var (first, last) = (rows[0].Origin.Seconds, rows[^1].Origin.Seconds);
        foreach (var row in rows)
        {
            var now = latest[row.Class] = row.Origin.Seconds;
            if (latest.Count == classes && latest.Values.Min() is var since && now - since < last - first)
            {
                (first, last) = (since, now);
            }
        }

        return (first, last);
    }

    private static ChannelExcerpt Cut(StoredSignal signal, int channel, double start, double end)
    {
        using var prepared = signal.Prepare(channel);
        return new(signal.NameOf(channel), signal.UnitOf(channel), prepared.Between(start, end));
    }
}
