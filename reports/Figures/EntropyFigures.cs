using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Signals.Features.Emg;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The two series that the entropy features summarise.</summary>
internal static class EntropyFigures
{
    public static Figure ByScale(ClassExamples examples)
    {
        var panels = examples.Channels.Select(channel =>
        {
            var curves = channel.Select(Curve).ToList();
            var x = Scale.Around("Scale (ms), log scale", curves.SelectMany(curve => curve.Select(point => point.X)), room: 0.03);
            int[] round = [10, 20, 50, 100, 200, 500, 1000];
            var ticks = round.Select(ms => new Tick(Math.Log10(ms), Lettering.Number(ms))).Where(tick => tick.Place <= x.Max);
            var y = Scale.Around("Shannon entropy (nats)", curves.SelectMany(curve => curve.Select(point => point.Y)));
            var panel = new Panel(channel[0].Channel, x with { Min = Math.Min(x.Min, 0.95), Ticks = [.. ticks] }, y);
            for (var i = 0; i < curves.Count; i++)
            {
                panel.Line(curves[i], Palette.OfClass(channel[i].Class));
            }

            return panel;
        });

        return Figure.Of(
            "entropy-scale",
            "Shannon entropy against scale",
            "The entropy of the amplitude histogram of each example, after averaging it in blocks as long as the scale.",
            new PanelGrid([.. panels], Math.Min(2, examples.Channels.Count), examples.Channels.Count > 4 ? 130 : 190)
            {
                Keys = [.. examples.Channels[0].Select(example => new Key(example.ClassName, Palette.OfClass(example.Class)))],
            });

        static List<DataPoint> Curve(ClassExample example)
        {
            var entropy = ScaleEntropy.Of(example.Samples, example.Rate);
            return
            [
                .. entropy.Scales.Select(
                    (scale, i) => new DataPoint(Math.Log10(1000 * scale / example.Rate), entropy.Entropies[i])),
            ];
        }
    }

    public static Figure ByTime(IReadOnlyList<ClassExample> examples, int columns) => Figure.Of(
        "entropy-time",
        "Spectral entropy against time",
        $"The entropy of the power spectrum in frames of {FrameTransform.Length} samples: 0 for a pure tone, 1 for white noise.",
        new PanelGrid([.. examples.Select(Spectral)], columns, 120) { Keys = [new("Mean", Palette.Guide)] });

    private static Panel Spectral(ClassExample example)
    {
        var frames = new Spectrogram(example.Samples, example.Rate);
        var (end, middle) = (example.Start + (example.Samples.Length / example.Rate), FrameTransform.Length / 2.0 / example.Rate);
        var points = Trace.Extremes(frames.Entropies, 200, frame => example.Start + frames.Seconds[frame] + middle);
        var mean = Signals.Numerics.Series.Mean(frames.Entropies);
        var pen = new Pen(
            Palette.OfClass(example.Class).Colour, points.Count < 12 ? MarkerType.Circle : MarkerType.None, Width: 0.8);
        return new Panel(example.Title, new("Time (s)", example.Start, end), new("Spectral entropy (0–1)", 0, 1))
            .Line(points, pen)
            .Segment(example.Start, mean, end, mean, Palette.Guide);
    }
}
