using OxyPlot;

namespace Biosweep.Reports.Plots;

/// <summary>Panels in rows, with their axes in line, under one legend.</summary>
/// <param name="Panels">Row after row.</param>
/// <param name="Columns">How many stand side by side.</param>
/// <param name="Height">Of the area between a panel's axes; null makes it square.</param>
internal sealed record PanelGrid(IReadOnlyList<Panel> Panels, int Columns, double? Height = null)
{
    /// <summary>At the 180 mm of a journal's page, lettering comes out at 8 points.</summary>
    public const double PageWidth = 760;

    private const double Gap = 10;

    public IReadOnlyList<Key> Keys { get; init; } = [];

    /// <summary>A figure with fewer panels than columns is narrower than the page.</summary>
    public double Width => PageWidth / Columns * Math.Min(Columns, Panels.Count);

    /// <summary>The grids, one under another, as an SVG document.</summary>
    public static string ToSvg(string title, params PanelGrid[] grids)
    {
        var (canvas, bottom) = (new SvgCanvas(), 4.0);
        foreach (var grid in grids)
        {
            bottom = grid.Draw(canvas, bottom);
        }

        return canvas.Finish(grids.Max(grid => grid.Width), bottom - Gap + 2, title);
    }

    private double Draw(SvgCanvas canvas, double top)
    {
        var width = PageWidth / Columns;
        var needs = Panels.Select(panel => panel.Margins(width)).ToList();
        var left = needs.Max(need => need.Left);
        var margins = new OxyThickness(left, needs.Max(need => need.Top), needs[0].Right, needs.Max(need => need.Bottom));
        var height = (Height ?? (width - left - margins.Right)) + margins.Top + margins.Bottom;

        top += Legend.Draw(canvas, Keys, new(left, top, Width - left, 0));
        foreach (var row in Panels.Chunk(Columns))
        {
            for (var column = 0; column < row.Length; column++)
            {
                row[column].Draw(canvas, new(column * width, top, width, height), margins);
            }

            top += height + Gap;
        }

        return top;
    }
}
