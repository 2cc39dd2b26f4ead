using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>
/// The features of many channels, as a line for each class across them. A gesture is a pattern over the channels, which a
/// figure for each channel would hide.
/// </summary>
internal static class ProfileFigures
{
    private const int MostNames = 40;
    private const int MostPoints = 4000;
    private const int PanelsOnPage = 12;
    private const string Caption = "Lines join each class's medians over all sites, and bands span the quartiles.";

    /// <summary>A panel for each feature of a set that every channel has.</summary>
    public static IEnumerable<Figure> AcrossChannels(
        IReadOnlyList<FeatureSummary> set, IReadOnlyList<string> classes, Func<FeatureSummary, string> unitOf)
    {
        var features = set.GroupBy(feature => feature.Short).ToList();
        var panels = features.Select(channels => Draw(
            channels.Key,
            "Channel",
            [.. channels.Select(feature => new Place(feature.Channel[..^1], feature.ByClass, 0))],
            unitOf(channels.First()),
            features.Count));
        var columns = set.Count > 16 * features.Count ? 1 : 2;
        var pages = panels.Chunk(PanelsOnPage / 2 * columns).ToList();
        return pages.Select((page, i) => Figure.Of(
            $"features-{set[0].Set}",
            $"The {set[0].Set} features by class and channel{(pages.Count > 1 ? $" ({i + 1} of {pages.Count})" : "")}",
            Caption,
            new PanelGrid(page, columns, 120) { Keys = Keys(classes) }));
    }

    /// <summary>
    /// One panel for a set whose features are of all the channels together. Their levels differ far more than the classes do, so
    /// each is centred.
    /// </summary>
    public static Figure AcrossFeatures(IReadOnlyList<FeatureSummary> set, IReadOnlyList<string> classes, string unit)
    {
        Place[] places = [.. set.Select(feature =>
            new Place(feature.Short, feature.ByClass, feature.ByClass.Average(spread => spread!.Median)))];
        return Figure.Of(
            $"features-{set[0].Set}",
            $"The {set[0].Set} features by class",
            $"Each feature less the mean of its classes' medians. {Caption}",
            new PanelGrid([Draw("", "Feature", places, unit, 1)], 1, 190) { Keys = Keys(classes) });
    }

    private static Key[] Keys(IReadOnlyList<string> classes) =>
        [.. classes.Select((name, label) => new Key(name, Palette.OfClass(label).Unmarked))];

    private static Panel Draw(string title, string across, Place[] places, string unit, int panels)
    {
        var (classes, named) = (places[0].ByClass.Length, places.Length <= MostNames);
        var x = named ? Scale.Names(across, [.. places.Select(place => place.Name)])
            : new($"{across} (number)", 0, places.Length + 1);
        var drawn = Thinning.Evenly([.. places.Index()], Math.Max(8, MostPoints / (panels * classes)));
        var curves = Enumerable.Range(0, classes).Select(label => (
            Lower: Curve(label, spread => spread.Lower),
            Median: Curve(label, spread => spread.Median),
            Upper: Curve(label, spread => spread.Upper))).ToList();
        var y = Scale.Around(unit, curves.SelectMany(own => own.Lower.Concat(own.Upper)).Select(point => point.Y));
        var panel = new Panel(title, x, y)
        {
            Subtitle = drawn.Length < places.Length ? $"{drawn.Length} of {places.Length}, evenly spaced" : "",
        };
        foreach (var (label, (lower, median, upper)) in curves.Index())
        {
            panel.Band(lower, upper, Palette.OfClass(label).Tint(0.1)).Line(median, Palette.OfClass(label).Unmarked);
        }

        return panel;

        DataPoint[] Curve(int label, Func<Quantiles, double> pick) => Array.ConvertAll(
            drawn, place => new DataPoint(place.Index + (named ? 0 : 1), pick(place.Item.ByClass[label]!) - place.Item.Centre));
    }

    /// <summary>A feature on the horizontal axis, drawn less <paramref name="Centre"/>.</summary>
    private sealed record Place(string Name, Quantiles?[] ByClass, double Centre);
}
