using Biosweep.Signals.Beats;
using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Rows that are heartbeats.</summary>
internal sealed class BeatRows(IReadOnlyList<PreparedChannel> channels, BeatWindow window, TableBuilder table, List<string> warnings)
{
    private readonly RowCuts _rows = new("beat", Math.Max(table.Width, (long)window.Before + window.After));
    private readonly List<int[]> _runs = [];
    private readonly List<int> _beatOfRow = [];
    private int _beats;
    private int _repeated;
    private int _alone;

    /// <summary>The beats that the detector finds in a channel's crop, stretch by stretch, with no symbols.</summary>
    public static List<Annotation> Detect(Channel channel, SignalRecipe recipe)
    {
        using var raw = Preparation.Prepare(channel, new() { Start = recipe.Start, Duration = recipe.Duration });
        var beats = new List<Annotation>();
        foreach (var stretch in raw.Stretches)
        {
            foreach (var sample in BeatDetector.Detect(stretch.Samples.Span, raw.Rate))
            {
                beats.Add(new(stretch.Seconds + (sample / raw.Rate), "", IsBeat: true));
            }
        }

        return beats.Count > 0 ? beats : throw new UnusableSignalException("It has no beat annotations, and no beat was found in it.");
    }

    /// <param name="annotations">In order of time.</param>
    /// <param name="detected">Whether they came from the detector.</param>
    public FeatureTable Extract(IReadOnlyList<Annotation> annotations, bool detected)
    {
        var next = 0;
        foreach (var overlap in Overlap.Of(channels))
        {
            AddRun(overlap, TakeBeats(overlap, annotations, ref next, detected));
        }

        Report(_repeated, "on the same sample as the one before");
        Report(_alone, "with no other between the same gaps");
        _rows.Finish(warnings, _beats == 0
            ? "It has no two beats in a row in the part asked for."
            : $"It is too short: no beat has {window.Before} samples before it and {window.After} after.");

        table.Start(_rows);
        var intervals = new BeatIntervals(_runs);
        for (var channel = 0; channel < channels.Count; channel++)
        {
            Compute(channel, intervals);
        }

        return table.Finish(warnings) with { BeatsDetected = detected };
    }

    private List<RowOrigin> TakeBeats(Overlap overlap, IReadOnlyList<Annotation> annotations, ref int next, bool detected)
    {
        var (stretch, rate) = (overlap.Stretches[0], channels[0].SourceRate);
        var (first, end) = (Math.Round((overlap.Start - stretch.Seconds) * rate), Math.Round((overlap.End - stretch.Seconds) * rate));
        var beats = new List<RowOrigin>();
        for (; next < annotations.Count; next++)
        {
            var (seconds, symbol, isBeat) = annotations[next];
            var offset = Math.Round((seconds - stretch.Seconds) * rate);
            if (offset >= end)
            {
                break;
            }

            if (isBeat && offset >= first)
            {
                var sample = stretch.SourceStart + (int)offset;
                if (beats.Count > 0 && beats[^1].Sample == sample)
                {
                    _repeated++;
                    continue;
                }

                beats.Add(new(seconds, sample, detected ? null : symbol));
            }
        }

        return beats;
    }

    private void AddRun(Overlap overlap, List<RowOrigin> beats)
    {
        if (beats.Count < 2)
        {
            _alone += beats.Count;
            return;
        }

        var lengths = new int[channels.Count];
        Array.Fill(lengths, window.Before + window.After);
        var run = new int[beats.Count];
        for (var i = 0; i < run.Length; i++, _beats++)
        {
            run[i] = beats[i].Sample;
            var place = channels[0].Place(run[i] - overlap.Stretches[0].SourceStart);
            if (_rows.TryAdd(beats[i], overlap.Cut(channels, place, beats[i].Seconds, window.Before, lengths)))
            {
                _beatOfRow.Add(_beats);
            }
        }

        _runs.Add(run);
    }

    private void Compute(int channel, BeatIntervals intervals)
    {
        var windows = new ReadOnlyMemory<double>[_rows.Cuts.Count];
        for (var row = 0; row < windows.Length; row++)
        {
            windows[row] = _rows.Cuts[row][channel].Samples;
        }

        var beats = new BeatWindows(windows, [.. _beatOfRow], intervals, window, channels[channel].Rate);
        for (var source = 0; source < table.Sources.Count; source++)
        {
            var width = table.Cells(source, 0, channel).Length;
            using var values = new Scratch(windows.Length * width);
            ((BeatFeatureSet)table.Sources[source]).Compute(beats, values.Span);
            for (var row = 0; row < windows.Length; row++)
            {
                values.Span.Slice(row * width, width).CopyTo(table.Cells(source, row, channel));
            }
        }
    }

    private void Report(int count, string reason)
    {
        if (count > 0)
        {
            warnings.Add($"Left out {Wording.Count(count, "beat")} {reason}.");
        }
    }
}
