using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>The values of a table, before anything is known of which columns are signals.</summary>
/// <param name="Columns">Every column, text and empty ones too.</param>
/// <param name="Rows">The number of rows; none if each column was a line of the file.</param>
/// <param name="Blocks">Where the header is repeated.</param>
/// <param name="Comments">The comments at the ends of rows.</param>
internal sealed record Table(
    IReadOnlyList<Column> Columns, int Rows, IReadOnlyList<Block> Blocks, IReadOnlyList<Comment> Comments);

/// <summary>A column of a table.</summary>
/// <param name="Number">Its place, from 1.</param>
/// <param name="Kind">What its cells hold.</param>
/// <param name="Values">Its numbers, or its clock's seconds; none for text.</param>
/// <param name="Heading">What the header says of it.</param>
internal sealed record Column(int Number, CellKind Kind, ValueRange Values, Heading Heading)
{
    /// <summary>Its text; of free text only the first rows, and of a line the word that it starts with.</summary>
    public LabelRun[] Labels { get; init; } = [];
}

/// <summary>A header in the middle of a table, and the first row under it.</summary>
internal sealed record Block(int Row, Header Header);

/// <summary>A comment, and the row that it follows.</summary>
internal sealed record Comment(int Row, string Text);
