using Biosweep.Reports.Plots;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The line that a channel is drawn about, in a panel whose upright axis names channels from the top down.</summary>
/// <param name="Label">The channel's name, with its scale.</param>
/// <param name="Middle">The value that lies on the line.</param>
/// <param name="Half">Half the range of the values.</param>
internal sealed record ChannelLane(string Label, double Middle, double Half)
{
    /// <summary>How far a channel may swing from its line, the next line being 1 away.</summary>
    private const double Swing = 0.48;

    /// <summary>A lane that holds all these samples.</summary>
    public static ChannelLane Of(string name, string? unit, IReadOnlyList<double[]> samples)
    {
        var least = samples.Select(own => own.Min()).DefaultIfEmpty().Min();
        var greatest = samples.Select(own => own.Max()).DefaultIfEmpty().Max();
        var half = (greatest - least) / 2;
        var scale = half > 0 ? $"±{Lettering.Rounded(half)} {unit ?? Prose.UnknownUnit}" : "flat";
        return new($"{name} ({scale})", least + half, half);
    }

    public IEnumerable<DataPoint> Place(IEnumerable<DataPoint> points, int line) =>
        points.Select(point => new DataPoint(point.X, line - (Half > 0 ? Swing * (point.Y - Middle) / Half : 0)));
}
