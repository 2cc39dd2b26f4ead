namespace Biosweep.Signals.Features.Emg;

/// <summary>Measures of the <see cref="DifferencePlot"/>.</summary>
internal sealed class SodpSet() : SegmentFeatureSet(
    "sodp",
    "The second-order difference plot: its quadrants, circles, ellipse and path.",
    "measures of its second-order difference plot",
    [
        .. Quadrants(""), .. Circle("ctm25"), .. Circle("ctm50"), .. Circle("ctm75"), .. Circle("ctm100"),
        "std1", "std2", "area", "sshd", "sav", "sta", "scc",
    ])
{
    private const string Share = "% of points";

    public static SodpSet Whole { get; } = new();

    public static FeatureSelection Published { get; } = new(
        "sodp25",
        "The 25 features of sodp that stand for those of the difference plot study.",
        "selected measures of its second-order difference plot",
        Whole,
        [
            .. Quadrants(""), .. Quadrants("ctm25_"), .. Quadrants("ctm50_"), .. Quadrants("ctm75_"), .. Quadrants("ctm100_"),
            "area", "sshd", "sav", "sta", "scc",
        ]);

    /// <summary>Two successive triangles take four points.</summary>
    public override int FewestSamples(double rate) => 6;

    public override void Compute(Segment segment, Span<double> row)
    {
        using var plot = new DifferencePlot(segment.Samples);
        double n = segment.Samples.Length;
        var at = 0;
        foreach (var count in plot.InQuadrant)
        {
            row[at++] = 100.0 * count / n;
        }

        for (var circle = 0; circle < DifferencePlot.Circles; circle++)
        {
            row[at++] = 100.0 * plot.InCircle[circle] / n;
            foreach (var count in plot.InCircleAndQuadrant.AsSpan(4 * circle, 4))
            {
                row[at++] = 100.0 * count / n;
            }
        }

        ReadOnlySpan<double> rest =
        [
            plot.Across, plot.Along, Math.PI * plot.Across * plot.Along,
            plot.LineDistances / n, plot.Turns / n, plot.TriangleAreas / n, plot.CentroidDistances / n,
        ];
        rest.CopyTo(row[at..]);
    }

    private static Feature[] Circle(string name) => [new(name, Share), .. Quadrants($"{name}_")];

    private static Feature[] Quadrants(string prefix) =>
        Feature.In(Share, $"{prefix}q1", $"{prefix}q2", $"{prefix}q3", $"{prefix}q4");
}
