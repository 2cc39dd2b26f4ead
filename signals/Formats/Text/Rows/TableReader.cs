using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>Reads a table from its first row to its end, and decides what each unusual line in it means.</summary>
internal sealed class TableReader
{
    private readonly TextSource _source;
    private readonly Header _header;
    private readonly TableShape _shape;
    private readonly ColumnStore _store;
    private readonly CellReader _cells;
    private readonly TextAfterRows _textAfter;
    private readonly List<Block> _blocks = [];
    private readonly List<Comment> _comments = [];
    private (long Line, int Row, int Cells)? _short;
    private (long FirstLine, int Row, long Inner, long Trailing) _empty;

    private TableReader(TextSource source, TableLayout layout)
    {
        (_source, _header, _shape) = (source, layout.Header, layout.Shape);
        _store = new(source, _shape.Kinds);
        _cells = new(source.File, _shape.Dialect);
        _textAfter = new(source, layout, _cells);
    }

    public static Table Read(TextSource source, TableLayout layout)
    {
        using var reader = source.Open();
        reader.SkipTo(layout.FirstLine);
        var table = new TableReader(source, layout);
        table.ReadRows(reader);
        return table.Finish(reader);
    }

    private void ReadRows(LineReader reader)
    {
        var start = reader.Position;
        while (reader.Peek() is { IsEmpty: false } lines)
        {
            if (_store.Rows == _store.Capacity)
            {
                _store.Grow(reader.Position - start, _source.Length - reader.Position);
            }

            var rows = _store.Rows;
            var read = _textAfter.IsOpen || _short is not null
                ? 0
                : FastRowReader.Read(lines, _cells.Dialect, _shape.Needed, _store);
            reader.Advance(read, _store.Rows - rows);
            var unusual = read < lines.Length && _store.Rows < _store.Capacity;
            if (unusual && reader.TryRead(out var line) && !Take(line, reader.Line - 1))
            {
                return;
            }
        }
    }

    // False at the end of the table.
    private bool Take(ReadOnlySpan<byte> bytes, long line)
    {
        var text = LeadingLines.Decode(bytes);
        if (bytes.Length > LeadingLines.LongestLine && text.Length > 0)
        {
            throw _source.File.Error($"Line {line} has {bytes.Length:N0} bytes, far more than a row can. Is it damaged?");
        }

        var all = _cells.Dialect.Split(text);
        var cells = TableShape.WithoutComment(all);
        var kind = Dialect.IsComment(text) ? RowKind.Other : _shape.Classify(cells);
        if (kind == RowKind.Empty)
        {
            NoteEmptyRow(line, mayBeSamples: !_textAfter.IsOpen && cells.Length >= _shape.Needed);
            return true;
        }

        if (kind == RowKind.Other || (_textAfter.IsOpen && !_textAfter.IsEndedBy(cells, kind)))
        {
            return _textAfter.Add(line, text);
        }

        if (_textAfter.IsOpen && !_textAfter.TryClose(_store.Rows, _blocks))
        {
            return false;
        }

        CheckWidth(cells, line);
        AddRow(cells, line);
        if (cells.Length < all.Length && _comments.Count < Limits.Annotations)
        {
            // LabChart starts a comment with #* or with # and its channel's number.
            var comment = string.Join(' ', all[cells.Length..]).TrimStart('#').TrimStart("*0123456789".ToCharArray());
            _comments.Add(new(_store.Rows - 1, Vocabulary.Clean(comment)));
        }

        return true;
    }

    // Rows may get shorter as channels end, but not longer again. Cells beyond an empty one are notes beside the table.
    private void CheckWidth(string[] cells, long line)
    {
        if (cells.Length > _shape.Width && Array.FindLastIndex(cells, cell => cell.Length > 0) >= _shape.Width
            && !(cells[_shape.Width].Length == 0 && _header.Columns.Count > 0))
        {
            if (_shape.RequiredCells is null)
            {
                throw Ragged(line, cells.Length);
            }

            // A chest strap adds a cell for each further beat in its packet.
            _source.Warn($"Some rows have more cells than there are headings. Those cells are left out.");
        }

        if (_short is { } earlier && cells.Length > earlier.Cells)
        {
            throw Ragged(earlier.Line, earlier.Cells);
        }

        if (cells.Length < (_short?.Cells ?? _shape.Needed))
        {
            _short = (line, _store.Rows, cells.Length);
        }
    }

    private void AddRow(string[] cells, long line)
    {
        var row = _store.Rows;
        for (var column = 0; column < _shape.Width; column++)
        {
            var cell = column < cells.Length ? cells[column] : "";
            var found = CellValue.Of(cell).Kind;
            if (_store.Kinds[column] == CellKind.Empty ? found != CellKind.Empty : found == CellKind.Text && HoldsLabels(column))
            {
                _store.SetKind(column, found == CellKind.Missing ? CellKind.Number : found);
            }

            _store.Labels[column]?.Set(row, cell);
            if (_store.Columns[column] is { Count: > 0 } values)
            {
                var at = row - _store.First;
                values[at] = _cells.Read(cell, _store.Kinds[column], at > 0 ? values[at - 1] : 0, line, column);
            }
        }

        _store.Rows++;
    }

    // Text is allowed in a column of labels, and in one that has had only missing values such as None.
    private bool HoldsLabels(int column) => _store.Kinds[column] == CellKind.Number
        && (Vocabulary.IsLabelName(_header.Columns.ElementAtOrDefault(column)?.Name)
            || (_store.Rows > 0 && _shape.ValueColumns > 1 && _store.SoFar(column).All(double.IsNaN)));

    private void NoteEmptyRow(long line, bool mayBeSamples)
    {
        if (_store.Rows > _empty.Row)
        {
            var inner = _empty.Inner + _empty.Trailing;
            _empty = (inner > 0 ? _empty.FirstLine : line, _store.Rows, inner, 0);
        }

        _empty.Trailing += mayBeSamples ? 1 : 0;
    }

    private Table Finish(LineReader reader)
    {
        _textAfter.Finish();
        if (_short is { } last && last.Row == _store.Rows - 1)
        {
            _store.Rows -= reader.EndsAbruptly && last.Line == reader.Line - 1 ? 1 : throw Ragged(last.Line, last.Cells);
            _source.Warn($"The file stops in the middle of line {last.Line}, which is left out.");
        }

        NoteEmptyRow(reader.Line, mayBeSamples: false);
        if (_empty.Inner > 0 && _empty.Inner < _store.Rows / 2 && _blocks.Count == 0)
        {
            _source.Warn($"Empty rows within the table were skipped ({_empty.Inner:N0}, from line {_empty.FirstLine}). "
                + $"If they stand for missing samples, write NaN in them.");
        }

        return new([.. _store.Kinds.Select(ColumnOf)], _store.Rows, _blocks, _comments);
    }

    private Column ColumnOf(CellKind kind, int i) =>
        new(i + 1, kind, _store.ValuesOf(i), _header.Columns.ElementAtOrDefault(i) ?? Heading.None)
        {
            Labels = _store.Labels[i]?.ToRuns(_store.Rows) ?? [],
        };

    private RecordingFormatException Ragged(long line, int cells) => _source.File.Error(
        $"Line {line} has {cells} {(cells == 1 ? "cell" : "cells")} where the table has {_shape.Needed}. "
        + $"Mend or delete the line; write NaN for a missing value. A column that only some rows have needs a heading.");
}
