using System.Runtime.InteropServices;
using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>Rows that are heartbeats.</summary>
internal sealed class BeatRows
{
    private readonly IReadOnlyList<PreparedChannel> _channels;
    private readonly BeatWindow _window;
    private readonly TableBuilder _table;
    private readonly List<string> _warnings;
    private readonly RowPlacement _rows;
    private readonly List<(Overlap Overlap, int[] Samples)> _runs = [];
    private readonly List<int> _beatOfRow = [];
    private int _beats;
    private int _repeated;
    private int _alone;

    public BeatRows(IReadOnlyList<PreparedChannel> channels, BeatWindow window, TableBuilder table, List<string> warnings)
    {
        (_channels, _window, _table, _warnings) = (channels, window, table, warnings);
        var lengths = new int[channels.Count];
        Array.Fill(lengths, window.Before + window.After);
        _rows = new("beat", channels, lengths, table.Width);
    }

    /// <summary>Fills the table, and gives its rows.</summary>
    public FeatureTable Extract(BeatSource source)
    {
        var annotations = source.Annotations;
        _warnings.AddRange(source.Warnings);
        _rows.Reserve(annotations.Count);
        _beatOfRow.EnsureCapacity(annotations.Count);
        var run = new List<RowOrigin>(annotations.Count);
        var next = 0;
        foreach (var overlap in Overlap.Of(_channels))
        {
            run.Clear();
            next = TakeBeats(overlap, annotations, next, source.Detected, run);
            var start = 0;
            foreach (var end in source.BreaksAmong(run).Append(run.Count))
            {
                AddRun(overlap, CollectionsMarshal.AsSpan(run)[start..end]);
                start = end;
            }
        }

        Report(_repeated, "on the same sample as the one before");
        Report(_alone, "with no other between the same gaps");

        // Excluding a recording in which the detector found nothing would hide the beats that it missed.
        if (_rows.Count == 0 && source.Missed is { Count: > 0 })
        {
            _table.Start(_rows);
            return Finish(source);
        }

        _rows.Finish(_warnings, () => _beats == 0
            ? "It has no two beats in a row in the part asked for."
            : $"It is too short: no beat has {_window.Before} samples before it and {_window.After} after.");

        _table.Start(_rows);
        Compute();
        return Finish(source);
    }

    private FeatureTable Finish(BeatSource source) =>
        _table.Finish(_warnings) with { BeatsDetected = source.Detected, MissedBeats = source.Missed };

    /// <summary>
    /// Adds the beats within an overlap to <paramref name="run"/>, and gives the place of the first beat after it.
    /// </summary>
    private int TakeBeats(Overlap overlap, IReadOnlyList<Annotation> annotations, int next, bool detected, List<RowOrigin> run)
    {
        var (source, rate) = (overlap.Stretches[0].Extent, _channels[0].SourceRate);
        var first = Math.Round((overlap.Start - source.Seconds) * rate);
        var end = Math.Round((overlap.End - source.Seconds) * rate);
        for (var previous = -1.0; next < annotations.Count; next++)
        {
            var (seconds, symbol, isBeat) = annotations[next];
            var offset = Math.Round((seconds - source.Seconds) * rate);
            if (!isBeat || offset < first)
            {
                continue;
            }

            if (offset >= end)
            {
                break;
            }

            if (offset == previous)
            {
                _repeated++;
                continue;
            }

            run.Add(new(seconds, source.SourceStart + (int)offset, detected && symbol.Length == 0 ? null : symbol));
            previous = offset;
        }

        return next;
    }

    private void AddRun(Overlap overlap, ReadOnlySpan<RowOrigin> beats)
    {
        if (beats.Length < 2)
        {
            _alone += beats.Length;
            return;
        }

        var (lead, start) = (_channels[0], overlap.Stretches[0].Extent.SourceStart);
        var samples = new int[beats.Length];
        for (var i = 0; i < samples.Length; i++, _beats++)
        {
            samples[i] = beats[i].Sample;
            if (_rows.TryAdd(beats[i], overlap, lead.Place(samples[i] - start), _window.Before))
            {
                _beatOfRow.Add(_beats);
            }
        }

        _runs.Add((overlap, samples));
    }

    private void Compute()
    {
        var intervals = new BeatIntervals(_runs.ConvertAll(run => run.Samples));
        BeatWindows[] channels =
        [
            .. _channels.Select((own, channel) => new BeatWindows(
                row => _rows.Read(row, channel), _beatOfRow, _runs.ConvertAll(run => Place(run.Overlap, run.Samples, channel)),
                intervals, _window, own.Rate)),
        ];
        foreach (var set in _table.Sources.OfType<BeatSeriesSet>())
        {
            _table.Hold(set, Array.ConvertAll(channels, beats =>
            {
                var columns = new BeatColumns(set.Names(_window), _beatOfRow, _table.Room);
                set.Compute(beats, columns);
                return columns;
            }));
        }
    }

    /// <summary>Where beats, given as samples of the first channel in the file, lie in a channel's prepared stretch.</summary>
    private BeatRun Place(Overlap overlap, int[] samples, int channel)
    {
        var (first, stretch, own) = (overlap.Stretches[0].Extent, overlap.Stretches[channel], _channels[channel]);
        var (scale, lead) = (own.SourceRate / _channels[0].SourceRate, (first.Seconds - stretch.Seconds) * own.SourceRate);
        return new(stretch, Array.ConvertAll(samples, sample => own.Place(((sample - first.SourceStart) * scale) + lead)));
    }

    private void Report(int count, string reason)
    {
        if (count > 0)
        {
            _warnings.Add($"Left out {Wording.Count(count, "beat")} {reason}.");
        }
    }
}
