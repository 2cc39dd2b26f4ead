using Biosweep.Signals.Beats;
using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Rows that are heartbeats.</summary>
internal sealed class BeatRows
{
    private readonly IReadOnlyList<PreparedChannel> _channels;
    private readonly BeatWindow _window;
    private readonly TableBuilder _table;
    private readonly List<string> _warnings;
    private readonly RowPlacement _rows;
    private readonly List<int[]> _runs = [];
    private readonly List<int> _beatOfRow = [];
    private int _beats;
    private int _repeated;
    private int _alone;

    public BeatRows(IReadOnlyList<PreparedChannel> channels, BeatWindow window, TableBuilder table, List<string> warnings)
    {
        (_channels, _window, _table, _warnings) = (channels, window, table, warnings);
        var lengths = new int[channels.Count];
        Array.Fill(lengths, window.Before + window.After);
        _rows = new("beat", channels, lengths, Math.Max(table.Width, lengths[0]));
    }

    /// <summary>The recording's annotations, or null if none marks a beat.</summary>
    public static IReadOnlyList<Annotation>? Annotated(Recording recording)
    {
        var latest = double.NegativeInfinity;
        foreach (var annotation in recording.Annotations ?? [])
        {
            latest = !annotation.IsBeat ? latest
                : annotation.Seconds >= latest ? annotation.Seconds
                : throw new UnusableSignalException("Its beat annotations are not in order of time.");
        }

        return double.IsNegativeInfinity(latest) ? null : recording.Annotations;
    }

    /// <summary>The beats that the detector finds in a channel's crop, stretch by stretch.</summary>
    public static List<Annotation> Detect(Channel channel, SignalRecipe recipe)
    {
        using var raw = Preparation.Prepare(channel, new() { Start = recipe.Start, Duration = recipe.Duration });
        var beats = new List<Annotation>();
        foreach (var stretch in raw.Stretches)
        {
            foreach (var sample in BeatDetector.Detect(stretch.Read(0, stretch.Length).Span, raw.Rate))
            {
                beats.Add(new(stretch.Seconds + (sample / raw.Rate), "", IsBeat: true));
            }
        }

        return beats.Count > 0
            ? beats
            : throw new UnusableSignalException("It has no beat annotations, and no beat was found in it.");
    }

    /// <param name="annotations">With the beats in order of time.</param>
    /// <param name="detected">Whether they came from the detector, and so have no symbols.</param>
    public FeatureTable Extract(IReadOnlyList<Annotation> annotations, bool detected)
    {
        _rows.Reserve(annotations.Count);
        _beatOfRow.EnsureCapacity(annotations.Count);
        var run = new List<RowOrigin>(annotations.Count);
        var next = 0;
        foreach (var overlap in Overlap.Of(_channels))
        {
            run.Clear();
            next = TakeBeats(overlap, annotations, next, detected, run);
            AddRun(overlap, run);
        }

        Report(_repeated, "on the same sample as the one before");
        Report(_alone, "with no other between the same gaps");
        _rows.Finish(_warnings, () => _beats == 0
            ? "It has no two beats in a row in the part asked for."
            : $"It is too short: no beat has {_window.Before} samples before it and {_window.After} after.");

        _table.Start(_rows);
        var intervals = new BeatIntervals(_runs);
        for (var channel = 0; channel < _channels.Count; channel++)
        {
            Compute(channel, intervals);
            _channels[channel].Dispose();
        }

        return _table.Finish(_warnings) with { BeatsDetected = detected };
    }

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

            run.Add(new(seconds, source.SourceStart + (int)offset, detected ? null : symbol));
            previous = offset;
        }

        return next;
    }

    private void AddRun(Overlap overlap, List<RowOrigin> beats)
    {
        if (beats.Count < 2)
        {
            _alone += beats.Count;
            return;
        }

        var (lead, start) = (_channels[0], overlap.Stretches[0].Extent.SourceStart);
        var samples = new int[beats.Count];
        for (var i = 0; i < samples.Length; i++, _beats++)
        {
            samples[i] = beats[i].Sample;
            if (_rows.TryAdd(beats[i], overlap, lead.Place(samples[i] - start), _window.Before))
            {
                _beatOfRow.Add(_beats);
            }
        }

        _runs.Add(samples);
    }

    private void Compute(int channel, BeatIntervals intervals)
    {
        var beats = new BeatWindows(row => _rows.Read(row, channel), _beatOfRow, intervals, _window, _channels[channel].Rate);
        for (var source = 0; source < _table.Sources.Count; source++)
        {
            var set = (BeatFeatureSet)_table.Sources[source];
            if (_channels.Count == 1)
            {
                set.Compute(beats, _table.Cells(source));
                continue;
            }

            var width = _table.Cells(source, 0, channel).Length;
            using var values = new Scratch(_rows.Count * width);
            set.Compute(beats, values.Span);
            for (var row = 0; row < _rows.Count; row++)
            {
                values.Span.Slice(row * width, width).CopyTo(_table.Cells(source, row, channel));
            }
        }
    }

    private void Report(int count, string reason)
    {
        if (count > 0)
        {
            _warnings.Add($"Left out {Wording.Count(count, "beat")} {reason}.");
        }
    }
}
