using System.Runtime.CompilerServices;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>
/// The fast path: ordinary rows go from bytes to columns in one pass, with no search for line ends and no strings. It stops
/// at the first line that is in any way unusual, and <see cref="TableReader"/> decides what that line means.
/// </summary>
internal static class FastRowReader
{
    /// <summary>Adds rows while they are plain and there is room.</summary>
    /// <param name="text">Whole lines.</param>
    /// <param name="dialect">How they are written.</param>
    /// <param name="needed">The cells that a row must have.</param>
    /// <param name="store">Takes the values.</param>
    /// <returns>The bytes read.</returns>
    public static int Read(ReadOnlySpan<byte> text, Dialect dialect, int needed, ColumnStore store)
    {
        var (separator, mark) = ((byte)dialect.Separator, dialect.MarkByte);
        var (columns, kinds, row, capacity) = (store.Columns, store.Kinds, store.Rows, store.Capacity);
        var (start, first) = (0, store.First);
        while (start < text.Length && row < capacity)
        {
            var (at, column, filled) = (start, 0, false);
            for (; column < kinds.Length; at++)
            {
                at = SkipBlanks(text, at, separator);
                var (end, value) = (at, 0.0);
                if (kinds[column] == CellKind.Number && (end = DecimalParser.Read(text, at, mark, out value)) > at)
                {
                    columns[column].Array![columns[column].Offset + row - first] = value;
                    filled = true;
                }
                else if ((end = ReadOther(text, at, dialect, store, column, row)) >= 0)
                {
                    filled |= end > at && kinds[column] != CellKind.Text;
                }
                else
                {
                    break;
                }

                (at, column) = (end, column + 1);
                if (text[at] == separator || (separator == ' ' && text[at] == '\t'))
                {
                    continue;
                }

                at = SkipBlanks(text, at, separator);
                if (text[at] != separator)
                {
                    break;
                }
            }

            while (column == kinds.Length && (text[at] == separator || text[at] is (byte)' ' or (byte)'\t'))
            {
                at++;
            }

            if (!IsLineEnd(text[at]) || column < needed || !filled)
            {
                break;
            }

            if (column < kinds.Length)
            {
                store.ClearFrom(column, row);
            }

            start = at + (text[at] == '\r' && at + 1 < text.Length && text[at + 1] == '\n' ? 2 : 1);
            row++;
        }

        store.Rows = row;
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SkipBlanks(ReadOnlySpan<byte> text, int at, byte separator)
    {
        while (text[at] == ' ' || (text[at] == '\t' && separator != '\t'))
        {
            at++;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLineEnd(byte symbol) => symbol is (byte)'\n' or (byte)'\r';

    // A cell that is empty, quoted, NaN, a clock time or text. Gives its end, or -1 if it is unusual.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ReadOther(ReadOnlySpan<byte> text, int at, Dialect dialect, ColumnStore store, int column, int row)
    {
        var (kind, value, separator) = (store.Kinds[column], ColumnStore.Empty, (byte)dialect.Separator);
        var quotes = text[at] == '"' ? 1 : 0;
        var start = at + quotes;
        var end = start;
        for (var stop = quotes > 0 ? (byte)'"' : separator; text[end] != stop && !IsLineEnd(text[end]); end++)
        {
            if (text[end] is (byte)'\t' or (byte)'#')
            {
                return -1;
            }
        }

        var cell = text[start..end];
        var isPlain = kind switch
        {
            _ when quotes > 0 && text[end] != '"' => false,
            _ when cell.IsEmpty => separator != ' ' || quotes > 0,
            CellKind.Text => true,
            CellKind.Clock => ClockTime.TryParse(cell, out value),
            CellKind.Number when cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("nan"u8) => double.IsNaN(value = double.NaN),
            CellKind.Number => DecimalParser.Read(text, start, dialect.MarkByte, out value) == end,
            _ => false,
        };
        if (isPlain && store.Columns[column].Count > 0)
        {
            store.Columns[column].AsSpan()[row - store.First] = value;
        }
        else if (isPlain)
        {
            store.Labels[column]?.Set(row, cell);
        }

        return isPlain ? end + quotes : -1;
    }
}
