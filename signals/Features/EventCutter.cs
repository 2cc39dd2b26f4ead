using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>Cuts rows inside events: windows, or with no window each event whole.</summary>
internal sealed class EventCutter(RowCutter cutter, EventRule rule, SignalRecipe signal, List<string> warnings)
{
    private readonly PreparedChannel _lead = cutter.Channels[0];
    private readonly List<Cut> _cuts = [];
    private readonly HashSet<FeatureSet> _tooShortFor = [];
    private int _interrupted;

    public DroppedEvents Dropped { get; private set; }

    /// <exception cref="UnusableSignalException">No event gives a row.</exception>
    public RowPlacement Layout(List<LabelledEvent> events)
    {
        var labels = rule.Labels?.ToHashSet();
        foreach (var item in events)
        {
            if (labels?.Contains(item.Label) == false)
            {
                Dropped = Dropped with { OtherLabel = Dropped.OtherLabel + 1 };
            }
            else if (PartsOf(item) is not [_, ..] parts)
            {
                Dropped = Dropped with { Outside = Dropped.Outside + 1 };
            }
            else if (!(signal.Window is { } window ? TryAddWindows(item, parts, window) : TryAddWhole(item, parts)))
            {
                Dropped = Dropped with { TooShort = Dropped.TooShort + 1 };
            }
        }

        // Events may overlap, and rows are in order of time.
        var rows = cutter.NewLayout(signal.Window is null ? "event" : "window", cutter.Lengths(signal.Window ?? 0));
        foreach (var (item, overlap, place, starts, lengths) in _cuts.OrderBy(cut => (cut.Overlap.Start, cut.Place)))
        {
            var origin = cutter.Origin(overlap, place) with { Symbol = item.Label, Occurrence = item.Occurrence };
            _ = starts is null ? rows.TryAdd(origin, overlap, place, before: 0) : rows.TryAdd(origin, overlap, starts, lengths);
        }

        rows.Finish(warnings, () => NoRow(events.Count));
        Report();
        return rows;
    }

    private List<Overlap> PartsOf(LabelledEvent item)
    {
        var first = Ordered.First(cutter.Overlaps, part => part.End > item.Start);
        return cutter.Overlaps[first..Math.Max(first, Ordered.First(cutter.Overlaps, part => part.Start >= item.End))];
    }

    private bool TryAddWindows(LabelledEvent item, List<Overlap> parts, double window)
    {
        var (before, length) = (_cuts.Count, Math.Round(window * _lead.Rate));
        var stride = cutter.Lengths(signal.Step ?? window)[0];
        foreach (var overlap in parts)
        {
            var (from, to) = Trimmed(item, overlap, 0);
            for (long place = from; place + length <= to; place += stride)
            {
                _cuts.Add(new(item, overlap, (int)place));
            }
        }

        return _cuts.Count > before;
    }

    private bool TryAddWhole(LabelledEvent item, List<Overlap> parts)
    {
        var longest = parts.MaxBy(overlap => Trimmed(item, overlap, 0).Length)!;
        int[] starts = new int[cutter.Channels.Count], lengths = new int[cutter.Channels.Count];
        for (var i = 0; i < starts.Length; i++)
        {
            var part = Trimmed(item, longest, i);
            (starts[i], lengths[i]) = (part.From, part.Length);
        }

        if (cutter.Sets.FindAll(set => cutter.TooShort(set, lengths) is not null) is [_, ..] sets)
        {
            _tooShortFor.UnionWith(sets);
            return false;
        }

        _interrupted += parts.Count > 1 ? 1 : 0;
        _cuts.Add(new(item, longest, starts[0], starts, lengths));
        return true;
    }

    /// <summary>The part of an overlap that a trimmed event covers, among a channel's prepared samples.</summary>
    private Part Trimmed(LabelledEvent item, Overlap overlap, int index)
    {
        var (channel, stretch) = (cutter.Channels[index], overlap.Stretches[index]);
        var (first, end) = (channel.FirstFrom(stretch, overlap.Start), channel.FirstFrom(stretch, overlap.End));
        var trim = Math.Round(rule.Trim * channel.Rate);
        var from = Math.Clamp(Nearest(item.Start) + trim, first, end);
        return new((int)from, (int)Math.Clamp(Nearest(item.End) - trim, from, end));

        // The first rounding removes the error of the times, so that a tie goes the same way for two events that meet.
        double Nearest(double seconds) => Math.Floor(Math.Round((seconds - stretch.Seconds) * channel.Clock, 4) + 0.5);
    }

    private string Shortness() =>
        (signal.Window is { } window
            ? Sentence.Of($"shorter than the window of {window} s")
            : $"too short for {Wording.Few(cutter.Sets.Where(_tooShortFor.Contains).Select(set => set.Name))}")
        + (rule.Trim > 0 ? Sentence.Of($" after {rule.Trim} s came off each end") : "");

    private string NoRow(int events)
    {
        (int Count, string Reason)[] losses =
        [
            (Dropped.OtherLabel, "with a label that is in no class"),
            (Dropped.Outside, "outside the samples used"),
            (Dropped.TooShort, Shortness()),
        ];
        var reasons = losses.Where(loss => loss.Count > 0).Select(loss => $"{Wording.Count(loss.Count, "event")} {loss.Reason}");
        return events > 0 ? $"No event gives a row: it has {Wording.Few(reasons)}." : rule.From switch
        {
            EventSource.Channel => "It has no events: its channel of labels is empty.",
            EventSource.Annotations => "It has no events: there are no markers in it or beside it.",
            EventSource.Rhythm => "It has no events: there are no rhythm annotations.",
            _ => "It has no events in the manifest.",
        };
    }

    private void Report()
    {
        // A crop is meant to leave events out.
        if (Dropped.Outside > 0 && signal is { Start: 0, Duration: null })
        {
            warnings.Add($"Left out {Wording.Count(Dropped.Outside, "event")} in a gap or beyond the ends of the signal.");
        }

        if (_interrupted > 0)
        {
            warnings.Add($"Only the longest stretch is used of {Wording.Count(_interrupted, "event")} with a gap.");
        }
    }

    /// <summary>A row that is yet to be added. A whole event has its own starts and lengths in each channel.</summary>
    private readonly record struct Cut(
        LabelledEvent Event, Overlap Overlap, int Place, int[]? Starts = null, int[]? Lengths = null);

    private readonly record struct Part(int From, int To)
    {
        public int Length => To - From;
    }
}
