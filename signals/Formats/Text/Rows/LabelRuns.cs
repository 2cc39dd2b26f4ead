using System.Text;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>Successive rows with one label. The label is empty where the cells are.</summary>
internal readonly record struct LabelRun(int Start, int End, string Label);

/// <summary>Collects a column of text as runs of equal cells, so that a label that seldom changes takes no memory.</summary>
internal sealed class LabelRuns
{
    private const int LongestCell = 4 * Vocabulary.LongestName;

    private readonly List<(int Row, string Label)> _starts = [];
    private readonly Dictionary<string, (byte[] Cell, string Label)> _known = [];
    private byte[]? _last;

    /// <summary>Whether it has so many different cells that they are no labels, and collecting has stopped.</summary>
    public bool IsFreeText => _known.Count > Limits.Channels;

    /// <summary>Gives a row its cell. The last row may be set again, as when the fast path has given up on it.</summary>
    public void Set(int row, ReadOnlySpan<byte> cell)
    {
        if ((_last is null || !cell.SequenceEqual(_last)) && !IsFreeText)
        {
            Change(row, cell[..Math.Min(cell.Length, LongestCell)]);
        }
    }

    public void Set(int row, string cell) => Set(row, Encoding.UTF8.GetBytes(cell));

    /// <summary>The runs in a table of so many rows. Of free text, only those of its first rows.</summary>
    public LabelRun[] ToRuns(int rows)
    {
        var count = _starts.FindLastIndex(start => start.Row < rows) + 1;
        var runs = new LabelRun[count];
        for (var i = 0; i < count; i++)
        {
            runs[i] = new(_starts[i].Row, i + 1 < count ? _starts[i + 1].Row : rows, _starts[i].Label);
        }

        return IsFreeText && count > 0 ? runs[..^1] : runs;
    }

    private void Change(int row, ReadOnlySpan<byte> cell)
    {
        // Latin-1 makes a key of any bytes, so that each different cell is decoded once.
        Span<char> key = stackalloc char[cell.Length];
        Encoding.Latin1.GetChars(cell, key);
        var known = _known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(key, out var entry))
        {
            var text = Vocabulary.Clean(Cells.Unquote(TextEncoding.Decode(cell)));
            known[key] = entry = (cell.ToArray(), CellValue.Of(text).Kind == CellKind.Missing ? "" : text);
        }

        if (_starts.Count > 0 && _starts[^1].Row == row)
        {
            _starts.RemoveAt(_starts.Count - 1);
        }

        if (_starts.Count == 0 || _starts[^1].Label != entry.Label)
        {
            _starts.Add((row, entry.Label));
        }

        _last = entry.Cell;
    }
}
