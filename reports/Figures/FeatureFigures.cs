using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using OxyPlot;
using OxyPlot.Series;

namespace Biosweep.Reports.Figures;

/// <summary>The features of one set and channel, by class and site.</summary>
internal static class FeatureFigures
{
    /// <summary>A panel of boxes for each feature, in figures that each fit on a printed page.</summary>
    public static IEnumerable<Figure> Boxes(
        IReadOnlyList<FeatureSummary> features, IReadOnlyList<string> sites, IReadOnlyList<string> classes,
        Func<FeatureSummary, string> unitOf)
    {
        var slots = sites.Count * (classes.Count + 1);
        var columns = slots <= 12 && (sites.Count < 3 && features.Count != 6 || features.Count == 4) ? 4
            : slots <= 16 ? 3
            : slots <= 36 ? 2 : 1;
        var pages = (int)Math.Ceiling(features.Count / (columns * (sites.Count > 3 ? 4.0 : 5.0)));
        var rowsOnPage = (int)Math.Ceiling(features.Count / (double)(pages * columns));
        var pair = classes.Count > 2 ? " in the pair of classes that differ most" : "";
        var keys = Keys(classes, filled: true);
        return features.Chunk(rowsOnPage * columns).Select((page, i) => Figure.Of(
            $"features-{page[0].Set}",
            $"The {page[0].Set} features{OfChannel(page[0])} by class and site{(pages > 1 ? $" ({i + 1} of {pages})" : "")}",
            "Boxes span the quartiles around the median, and whiskers the 5th to the 95th percentile. "
            + $"p is that of the rank-sum test{pair}, over all sites.",
            new PanelGrid([.. page.Select(feature => Draw(feature, sites, unitOf(feature)))], columns, 100) { Keys = keys }));
    }

    /// <summary>The samples of a beat's shape are one curve, and are drawn as one.</summary>
    public static Figure Shapes(
        IReadOnlyList<FeatureSummary> samples, IReadOnlyList<string> sites, IReadOnlyList<string> classes, BeatClock clock,
        string unit)
    {
        var all = samples.SelectMany(sample => sample.BySite.SelectMany(site => site)).OfType<Quantiles>();
        var y = Scale.Around(unit, all.SelectMany(spread => new[] { spread.Lower, spread.Upper }));
        var x = Scale.Around(clock.Title, [clock.At(0), clock.At(samples.Count - 1)], room: 0);
        int[] drawn = Thinning.Evenly(
            [.. Enumerable.Range(0, samples.Count)], Math.Clamp(6000 / (sites.Count * classes.Count), 32, 256));
        var panels = sites.Select((name, site) =>
        {
            var panel = new Panel(name, x, y);
            for (var label = 0; label < classes.Count; label++)
            {
                if (samples[0].BySite[site][label] is not null)
                {
                    var (own, pen) = (label, Palette.OfClass(label));
                    panel.Band(Curve(spread => spread.Lower), Curve(spread => spread.Upper), pen.Tint(0.18))
                        .Line(Curve(spread => spread.Median), pen.Unmarked);

                    IEnumerable<DataPoint> Curve(Func<Quantiles, double> pick) =>
                        drawn.Select(i => new DataPoint(clock.At(i), pick(samples[i].BySite[site][own]!)));
                }
            }

            return panel;
        });

        return Figure.Of(
            "features-shape",
            $"The shape features{OfChannel(samples[0])} by class and site",
            "Each sample of a beat's window is a feature. Lines are the medians over all beats, and bands span the quartiles.",
            new PanelGrid([.. panels], sites.Count == 1 ? 1 : sites.Count is 2 or 4 ? 2 : 3, sites.Count > 2 ? 150 : 210)
            {
                Keys = Keys(classes, filled: false),
            });
    }

    private static string OfChannel(FeatureSummary feature) => feature.Channel.Length > 0 ? $" of {feature.Channel[..^1]}" : "";

    private static Key[] Keys(IReadOnlyList<string> classes, bool filled) =>
        [.. classes.Select((name, label) => new Key(name, Palette.OfClass(label).Unmarked, filled))];

    private static Panel Draw(FeatureSummary feature, IReadOnlyList<string> sites, string unit)
    {
        var all = feature.BySite.SelectMany(site => site).OfType<Quantiles>();
        var y = Scale.Around(unit, all.SelectMany(spread => new[] { spread.Low, spread.High }));
        var panel = new Panel(feature.Short, Scale.Names("", sites), y)
        {
            Subtitle = $"p {(feature.LeastP < 0.001 ? "" : "= ")}{Prose.P(feature.LeastP)}",
        };

        var classes = feature.ByClass.Length;
        for (var label = 0; label < classes; label++)
        {
            var offset = (label - ((classes - 1) / 2.0)) * 0.84 / classes;
            var boxes = feature.BySite.Select((site, i) =>
                site[label] is { } q ? new BoxPlotItem(i + offset, q.Low, q.Lower, q.Median, q.Upper, q.High) : null);
            panel.Boxes(boxes.OfType<BoxPlotItem>(), 0.6 / classes, Palette.OfClass(label));
        }

        return panel;
    }
}
