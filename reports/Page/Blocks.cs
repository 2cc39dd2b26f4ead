using Biosweep.Reports.Plots;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Page;

/// <summary>A part of the page. Its text is plain: the template escapes everything but a figure's SVG.</summary>
/// <param name="Kind">Which part of report.liquid shows it.</param>
internal abstract record Block(string Kind);

internal sealed record Section(string Id, string Title, IReadOnlyList<Block> Blocks);

internal sealed record Heading(string Text) : Block("heading");

/// <param name="Text">Its sentences.</param>
/// <param name="Style">A class of report.css, or nothing.</param>
internal sealed record Paragraph(string Text, string Style = "") : Block("paragraph")
{
    /// <summary>A remark on what the report leaves out.</summary>
    public static Paragraph Note(string text) => new(text, "note");
}

internal sealed record Code(string Text) : Block("code");

/// <summary>The one figure to take away, with the labels that qualify it.</summary>
internal sealed record Verdict(string Title, string Value, string Interval, IReadOnlyList<string> Labels, string Text)
    : Block("verdict");

internal sealed record Caution(string Label, string Text) : Block("caution");

/// <param name="Name">The same in every report, for scripts and for the saved file.</param>
/// <param name="Title">The caption's first words.</param>
/// <param name="Caption">The rest.</param>
/// <param name="Svg">The drawing.</param>
/// <param name="Data">Writes the numbers behind it.</param>
internal sealed record Figure(string Name, string Title, string Caption, string Svg, Action<CsvWriter> Data) : Block("figure")
{
    /// <summary>Whether two such fit side by side.</summary>
    public bool Half { get; init; }

    public static Figure Of(string name, string title, string caption, params PanelGrid[] grids) =>
        new(name, title, caption, PanelGrid.ToSvg(title, grids), csv => PlottedPoints.Of(grids).Write(csv))
        {
            Half = grids.All(grid => grid.Width <= PanelGrid.PageWidth / 2),
        };
}

internal sealed record Table(
    string Name, string Caption, IReadOnlyList<TableColumn> Columns, IReadOnlyList<IReadOnlyList<Cell>> Rows)
    : Block("table")
{
    public bool Sortable { get; init; }
}

internal sealed record TableColumn(string Title, bool Numeric = true)
{
    public static implicit operator TableColumn(string title) => new(title);

    public static TableColumn Words(string title) => new(title, Numeric: false);
}

/// <param name="Text">What is shown.</param>
/// <param name="Order">What it sorts by, where the text does not tell.</param>
/// <param name="Strong">Whether it stands out.</param>
internal sealed record Cell(string Text, string? Order = null, bool Strong = false)
{
    public static implicit operator Cell(string text) => new(text);
}

/// <summary>Opens a part that is folded away until asked for, or printed.</summary>
internal sealed record Fold(string Text) : Block("fold")
{
    public static IEnumerable<Block> Of(string summary, IEnumerable<Block> blocks) =>
        [new Fold(summary), .. blocks, new FoldEnd()];
}

internal sealed record FoldEnd() : Block("end");
