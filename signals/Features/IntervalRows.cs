using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Features.Windows;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>The features of rows that are windows, events or the whole recording.</summary>
internal sealed class IntervalRows(IReadOnlyList<PreparedChannel> channels, TableBuilder table, List<string> warnings)
{
    private readonly RowCutter _cutter = new(channels, table, warnings);

    /// <summary>Fills the table, and gives its rows.</summary>
    public FeatureTable Extract(Recording recording, FeatureRecipe recipe)
    {
        var (signal, step) = (recipe.Signal, recipe.Signal.Step ?? recipe.Signal.Window);
        var events = recipe.Events is null ? null : new EventCutter(_cutter, recipe.Events, signal, warnings);
        var rows = events?.Layout(LabelledEvents.Of(recording, recipe.Events!))
            ?? (signal.Window is { } window ? _cutter.Windows(window, step!.Value) : _cutter.Whole());
        var beats = _cutter.Sets.Exists(set => set.DescribesStrips) ? StripBeats.Of(recording, recipe) : null;
        warnings.AddRange(beats?.Warnings ?? []);

        table.Start(rows);
        ComputeInBatches(rows, _cutter.Lengths(step ?? double.PositiveInfinity));
        ComputeBySegment(rows, beats);
        return table.Finish(warnings) with
        {
            BeatsDetected = beats?.Detected ?? false,
            DroppedEvents = events?.Dropped ?? default,
            FlatChannels = channels.Count(channel => channel.IsFlatThroughout),
        };
    }

    private List<(int Index, TSet Set)> Sources<TSet>()
        where TSet : FeatureSet => [.. table.Sources.OfType<TSet>().Select(set => (table.Sources.IndexOf(set), set))];

    private void ComputeInBatches(RowPlacement rows, int[] strides)
    {
        if (Sources<WindowFeatureSet>() is not [_, ..] sources)
        {
            return;
        }

        var joint = sources.Find(source => source.Set.ChannelUse == ChannelUse.Together).Set;
        if (joint is not null && channels.Any(channel => channel.Rate != channels[0].Rate))
        {
            throw new UnusableSignalException($"Its channels differ in rate, and {joint.Name} needs them alike; give resample.");
        }

        if (rows.MostSamples > WindowLoader.MostSamples)
        {
            throw new UnusableSignalException(Sentence.Of($"A row of {rows.MostSamples:N0} samples is too long for "
                + $"{sources[0].Set.Name}, which takes {WindowLoader.MostSamples:N0} at the most; give a shorter window."));
        }

        using var loader = new WindowLoader(rows, strides);
        while (loader.LoadNext())
        {
            foreach (var (index, set) in sources)
            {
                using var columns = new Scratch(table.WidthOf(index) * loader.Windows * Lanes.Count);
                set.Compute(loader, new(columns.Vectors, loader.Windows));
                table.Store(index, loader, columns.Vectors);
            }
        }
    }

    private void ComputeBySegment(RowPlacement rows, StripBeats? beats)
    {
        var (sources, beatless) = (Sources<SegmentFeatureSet>(), 0);
        for (var channel = 0; sources.Count > 0 && channel < channels.Count; channel++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                var ((stretch, start, length), prepared) = (rows.Locate(row, channel), channels[channel]);
                var segment = new Segment(stretch, start, length, prepared.Rate)
                {
                    Beats = beats?.Among(prepared, stretch, start, length) ?? [],
                    IsFlat = rows.KeepsFlat && prepared.IsFlat(stretch, start, length),
                };
                beatless += channel == 0 && beats is not null && segment.Beats is [] or [_] ? 1 : 0;
                foreach (var (index, set) in sources)
                {
                    set.Compute(segment, table.Cells(index, channel)[row]);
                }
            }

            channels[channel].Dispose();
        }

        if (beatless > 0)
        {
            warnings.Add(Sentence.Of($"Fewer than two beats are in {beatless:N0} of {Wording.Count(rows.Count, "strip")}. ")
                + "A class given to such a strip is no finding about a rhythm.");
        }
    }
}
