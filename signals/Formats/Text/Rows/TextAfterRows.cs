using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>
/// Lines of text after a table's rows. What follows tells what they are: a footer, comments, the header of a further block
/// or of another table, or damage.
/// </summary>
internal sealed class TextAfterRows(TextSource source, TableLayout layout, CellReader cells)
{
    private readonly List<string> _lines = [];
    private (long Line, string Text)? _first;
    private int _wordlessRows;
    private int _length;

    public bool IsOpen => _lines.Count > 0;

    /// <summary>Whether the table goes on with this row. After nothing but comments, even a faulty one is the table's.</summary>
    public bool IsEndedBy(string[] row, RowKind kind) => _first is null
        || (kind == RowKind.Data && row.Length >= layout.Shape.Needed && !layout.Shape.IsSingleCell(row)
            && row.Skip(layout.Shape.Width).All(cell => cell.Length == 0));

    /// <summary>Takes a line. False if the table is clearly over.</summary>
    public bool Add(long line, string text)
    {
        _lines.Add(text);
        _length += text.Length;
        _first ??= Dialect.IsComment(text) ? null : (line, text);
        _wordlessRows += LeadingLines.Count(text) is ( > 0, 0) ? 1 : 0;
        if (_lines.Count > Limits.HeaderLines || _length > Limits.HeaderBytes)
        {
            throw source.File.Error($"By line {line}, the text after the table is longer than any header or footer. Delete it.");
        }

        return _wordlessRows < LeadingLines.FewestTableRows;
    }

    /// <summary>Called when rows follow. False if they belong to another table.</summary>
    public bool TryClose(int row, List<Block> blocks)
    {
        var (first, header) = (layout.Header, Header.Read(_lines, layout.Shape));
        var named = header.Names.Any();
        if (named ? header.Names.SequenceEqual(first.Names) : header.Rates.Count > 0)
        {
            if (!first.HasSettingsOf(header))
            {
                throw source.File.Error($"The block after row {row:N0} has other rates or units than the first. "
                    + $"Export each block to a file of its own.");
            }

            blocks.Add(blocks.Count < Limits.Blocks
                ? new(row, header)
                : throw source.File.Error($"It has more than the limit of {Limits.Blocks:N0} blocks."));
        }
        else if (_first is { } stray)
        {
            var split = layout.Shape.Dialect.Split(stray.Text);
            var column = Math.Max(0, layout.Shape.FindFault(split));
            return named && _lines.Count > 1 && first.Names.Any()
                ? false
                : throw (split.Length >= layout.Shape.Needed
                    ? cells.NotAValue(split[column], layout.Shape.Kinds[column], stray.Line, column)
                    : source.File.Error($"Line {stray.Line} is text in the middle of the table. Delete it, or start it with #."));
        }

        _lines.Clear();
        (_first, _wordlessRows, _length) = (null, 0, 0);
        return true;
    }

    /// <summary>Warns of what the table is followed by.</summary>
    public void Finish()
    {
        if (_first is { } first)
        {
            source.Warn($"The table ends before line {first.Line}. What follows is a footer or another table, and is left out.");
        }
    }
}
