using System.Xml.Linq;
using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Plots;

namespace Biosweep.Tests.Client.Reports;

public sealed class FigureTests
{
    [Theory]
    [InlineData("<script>&\"", "<script>&\"")]
    [InlineData("x_{1}^{2}", "x_{1}^{2}")]
    [InlineData("two\nlines\uFFFF", "two\\u000alines")]
    public void Names_come_out_as_text_in_a_valid_document(string name, string shown)
    {
        var panel = new Panel(name, Scale.Names(name, [name]), Scale.Names("", [name]));
        var svg = XDocument.Parse(
            PanelGrid.ToSvg(name, new PanelGrid([panel], 1, 100) { Keys = [new(name, Palette.OfClass(0))] }));
        Assert.Equal(
            Enumerable.Repeat(shown, 5),
            svg.Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value));
    }

    [Fact]
    public void A_long_name_keeps_both_its_ends()
    {
        var shown = Lettering.Fit("hospital of the northern district, ward 2", 120);
        Assert.Matches("^hospital.*….*ward 2$", shown);
        Assert.InRange(Lettering.Width(shown), 90, 120);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(100, 100)]
    [InlineData(1e-12, 3e-12)]
    [InlineData(1, 1 + 1e-15)]
    [InlineData(-1e15, 1e15)]
    public void Any_range_of_values_gets_ticks_that_differ(double low, double high)
    {
        var panel = new Panel("", Scale.Names("", ["site"]), Scale.Around("", [low, high]));
        string[] ticks = [.. XDocument.Parse(PanelGrid.ToSvg("", new PanelGrid([panel], 1, 100))).Root!.Elements()
            .Select(node => node.Value).Where(text => text is not ("" or "site"))];
        Assert.InRange(ticks.Length, 2, 7);
        Assert.Distinct(ticks);
    }

    [Theory]
    [InlineData(20_000, 1_000_000)]
    [InlineData(200, 5)]
    public void The_area_under_the_drawn_curve_is_the_auc(int count, int levels)
    {
        var random = new Random(1);
        int[] labels = [.. Enumerable.Range(0, count).Select(row => row % 5 == 0 ? 1 : 0)];
        double[] scores = [.. labels.SelectMany(label => new[] { 0.0, random.Next(levels) + (label * levels / 3) })];
        var rows = new ScoredRows(labels, new int[count], new(count, 2, scores));

        var curve = RocFigure.Points(RocCurve.Of(rows, 1)!);
        var area = curve.Zip(curve.Skip(1), (a, b) => (b.X - a.X) * (a.Y + b.Y) / 2).Sum() / 1e4;
        Assert.Equal(RocCurve.Of(rows, 1)!.Area, area, 1e-4);
        Assert.InRange(curve.Count, 3, 2002);
    }

    [Fact]
    public void A_thinned_trace_keeps_its_spikes_in_their_places()
    {
        var signal = new double[100_000];
        (signal[31_337], signal[31_340]) = (5, -2);
        var points = Trace.Extremes(signal, 100, sample => sample);
        Assert.Equal(
            [(31_337.0, 5.0), (31_340.0, -2.0)], points.Where(point => point.Y != 0).Select(point => (point.X, point.Y)));
        Assert.InRange(points.Count, 100, 200);
    }

    [Fact]
    public void Percentiles_interpolate_as_numpy_does()
    {
        foreach (var found in new[] { Quantiles.OfUnsorted([20, 0, 10])!, Quantiles.OfSorted([0, 10, 20])! })
        {
            double[] values = [found.Low, found.Lower, found.Median, found.Upper, found.High];
            Assert.Equal([1, 5, 10, 15, 19], values.Select(value => Math.Round(value, 9)));
        }
    }
}
