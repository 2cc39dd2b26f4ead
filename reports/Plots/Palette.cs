using OxyPlot;

namespace Biosweep.Reports.Plots;

/// <summary>How a series is drawn. Markers and dashes tell series apart where colour cannot, as in a grey print.</summary>
internal sealed record Pen(
    OxyColor Colour, MarkerType Marker = MarkerType.None, LineStyle Dash = LineStyle.Solid, double Width = 1.6)
{
    public Pen Unmarked => this with { Marker = MarkerType.None };

    /// <summary>The size at which its marker weighs as much as a circle of this radius.</summary>
    public double MarkerSize(double radius) =>
        radius * Marker switch { MarkerType.Square => 0.9, MarkerType.Triangle => 1.3, _ => 1 };

    public OxyColor Tint(double opacity) => OxyColor.FromAColor((byte)(255 * opacity), Colour);
}

/// <summary>
/// The colours on white paper. In the dark, report.css swaps those that would vanish, and finds them by these values.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.FromUInt32(0xFF1C2128);
    public static readonly OxyColor Muted = OxyColor.FromUInt32(0xFF59636E);
    public static readonly OxyColor Grid = OxyColor.FromUInt32(0xFFE4E7EB);
    public static readonly OxyColor Heat = OxyColor.FromUInt32(0xFF08589E);

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond,
    ];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    /// <summary>For marks that a reader compares the data with, such as chance.</summary>
    public static Pen Reference { get; } = new(Muted, Dash: LineStyle.Dash, Width: 1);

    /// <summary>For a curve fitted to the data.</summary>
    public static Pen Fit { get; } = new(Ink, Width: 1.4);

    /// <summary>For a construction on the data, such as its mean.</summary>
    public static Pen Guide { get; } = Reference with { Colour = Ink };

    // Okabe and Ito's colours, which stay apart under every common kind of colour blindness, less the yellow; then others.
    private static ReadOnlySpan<uint> ClassColours =>
        [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x8C8C8C, 0x882255, 0x332288, 0x999933];

    // From Paul Tol's muted scheme, safe likewise, so that a setting is never taken for a class.
    private static ReadOnlySpan<uint> OtherColours => [0x332288, 0x999933, 0xAA4499, 0x44AA99, 0x882255, 0x88CCEE];

    /// <summary>
    /// A class keeps its pen in every figure: <paramref name="index"/> is its place in the study, not in a task.
    /// </summary>
    public static Pen OfClass(int index) => Pick(ClassColours, index);

    /// <summary>For series that are not classes. They often coincide, so each lets the one under it show through.</summary>
    public static Pen Other(int index) => Pick(OtherColours, index) with { Dash = Dashes[index % Dashes.Length] };

    private static Pen Pick(ReadOnlySpan<uint> colours, int index) => new(
        OxyColor.FromUInt32(0xFF000000 | colours[index % colours.Length]),
        Markers[index % Markers.Length],
        Dashes[index / colours.Length % Dashes.Length]);
}
