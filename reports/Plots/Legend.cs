using OxyPlot;

namespace Biosweep.Reports.Plots;

/// <summary>An entry of a legend. <paramref name="Filled"/> shows a patch in place of a line.</summary>
internal sealed record Key(string Label, Pen Pen, bool Filled = false);

/// <summary>A legend that several panels share. It stands above them, where it hides no data, and wraps as text does.</summary>
internal static class Legend
{
    private const double Sample = 22;
    private const double LineHeight = 18;

    /// <summary>Draws it at the top of <paramref name="room"/>, and gives the height that it took.</summary>
    public static double Draw(SvgCanvas canvas, IReadOnlyList<Key> keys, OxyRect room)
    {
        const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;
        var (x, y) = (room.Left, room.Top + (LineHeight / 2));
        foreach (var (text, pen, filled) in keys)
        {
            var label = Lettering.Fit(text, room.Width - Sample - 6);
            var width = Sample + 6 + Lettering.Width(label);
            (x, y) = x > room.Left && x + width > room.Right ? (room.Left, y + LineHeight) : (x, y);
            if (filled)
            {
                canvas.DrawRectangle(new(x + 8, y - 5, Sample - 8, 10), pen.Tint(0.35), pen.Colour, 1, Edges);
            }
            else
            {
                var thickness = pen.Dash == LineStyle.None ? 0 : pen.Width;
                canvas.DrawLine(
                    [new(x, y), new(x + Sample, y)], pen.Colour, thickness, Edges, pen.Dash.GetDashArray(), LineJoin.Round);
                canvas.DrawMarker(
                    new(x + (Sample / 2), y), pen.Marker, null, pen.MarkerSize(3.2), pen.Colour, OxyColors.Undefined, 0, Edges);
            }

            canvas.Write(x + Sample + 6, y - (Lettering.Size * Lettering.LineHeight / 2), label, Palette.Ink, Lettering.Size);
            x += width + 18;
        }

        return keys.Count == 0 ? 0 : y + (LineHeight / 2) + 6 - room.Top;
    }
}
