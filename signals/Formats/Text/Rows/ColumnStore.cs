using System.Globalization;
using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>
/// The values read so far: a stretch of memory for each column that has any. Of a table too long for memory it holds the latest
/// rows, and the earlier ones lie in the spill file.
/// </summary>
internal sealed class ColumnStore
{
    /// <summary>The NaN that stands for an empty cell. Empty cells at a column's end are no samples; written NaNs are.</summary>
    public const long EmptyBits = 0x7FF8_0000_0000_0001;

    private const int FirstValues = 16_384, RowsSpilledAtOnce = 1024;

    private readonly TextSource _source;
    private Spill[]? _spills;
    private bool _counted;

    public ColumnStore(TextSource source, CellKind[] kinds)
    {
        source.File.CheckSize(kinds.Count(TableShape.HoldsValues), 0, 0);
        (_source, Kinds, Capacity) = (source, kinds, Math.Max(16, FirstValues / kinds.Length));
        Columns = [.. kinds.Select(kind => new ArraySegment<double>(TableShape.HoldsValues(kind) ? new double[Capacity] : []))];
        Labels = [.. kinds.Select(kind => kind == CellKind.Text ? new LabelRuns() : null)];
        Reserve(kinds.Length);
    }

    public static double Empty => BitConverter.Int64BitsToDouble(EmptyBits);

    public CellKind[] Kinds { get; }

    /// <summary>The rows from <see cref="First"/> on.</summary>
    public ArraySegment<double>[] Columns { get; }

    public int First { get; private set; }

    /// <summary>The cells of each column of text.</summary>
    public LabelRuns?[] Labels { get; }

    public int Rows { get; set; }

    /// <summary>The row before which there is room.</summary>
    public int Capacity { get; private set; }

    public static bool IsEmpty(double value) => BitConverter.DoubleToInt64Bits(value) == EmptyBits;

    /// <summary>Makes room for more rows: if it can for all, whose number it estimates from the bytes per row so far.</summary>
    public void Grow(long bytesRead, long bytesLeft)
    {
        var columns = Math.Max(1, Kinds.Count(TableShape.HoldsValues));
        var most = (int)Math.Min(Limits.ChannelSamples, Limits.Samples / columns);
        var expected = Rows * (1 + (1.03 * Math.Max(0, bytesLeft) / Math.Max(1, bytesRead)));
        if (expected > most && !_counted)
        {
            var lines = _source.CountLines(most + Limits.HeaderLines);
            (expected, _counted) = (lines, true);
            CheckRows(lines - Limits.HeaderLines);
        }

        CheckRows(Rows + 1);
        Capacity = (int)Math.Min(most, Math.Max(expected, Rows * 1.25) + 16);
        Reserve(columns);
        var kept = 0;
        if (_spills is not null)
        {
            for (var column = 0; column < Columns.Length; column++)
            {
                Save(column);
            }

            // The last row stays, since the next is compared with it.
            (kept, First) = (Rows - 1 - First, Rows - 1);
            Capacity = Math.Min(most, First + Math.Max(RowsSpilledAtOnce, FirstValues / columns));
        }

        Move(kept, columns);

        void CheckRows(long rows)
        {
            if (rows > most)
            {
                throw _source.File.Error($"It has over {most:N0} rows, the limit for a table so wide. Split the recording.");
            }
        }
    }

    /// <summary>Gives a column that had no numbers yet the kind of its first real cell.</summary>
    public void SetKind(int column, CellKind kind)
    {
        Kinds[column] = kind;
        var columns = Kinds.Count(TableShape.HoldsValues);
        _source.File.CheckSize(columns, Rows, (double)columns * Rows);
        Labels[column] = kind == CellKind.Text ? LabelsSoFar(column) : null;
        Columns[column] = kind == CellKind.Text ? ArraySegment<double>.Empty : new double[Capacity - First];
        Columns[column].AsSpan().Fill(Empty);
        for (var row = 0; row < First && kind != CellKind.Text; row += Columns[column].Count)
        {
            _spills![column].Write((long)row * sizeof(double), MemoryMarshal.AsBytes(Columns[column].AsSpan()));
        }
    }

    /// <summary>Empties the cells that a short row leaves out.</summary>
    public void ClearFrom(int column, int row)
    {
        for (; column < Columns.Length; column++)
        {
            Labels[column]?.Set(row, []);
            if (Columns[column] is { Count: > 0 } values)
            {
                values[row - First] = Empty;
            }
        }
    }

    /// <summary>A column's values, up to its last cell that is not empty.</summary>
    public ValueRange ValuesOf(int column) => SoFar(column).TrimEnd(IsEmpty);

    /// <summary>A column's value in every row.</summary>
    public ValueRange SoFar(int column)
    {
        if (_spills is null || Columns[column].Count == 0)
        {
            return ValueRange.Of(Columns[column][..Math.Min(Rows, Columns[column].Count)]);
        }

        Save(column);
        return new(new(_spills[column], Rows), 0, Rows);
    }

    private void Reserve(int columns) => _spills ??= _source.File.Spill.TryReserve((long)columns * Capacity * sizeof(double))
        ? null
        : Array.ConvertAll(Kinds, _ => new Spill(_source.File.Spill));

    private void Save(int column)
    {
        var values = Columns[column].AsSpan(0, Math.Min(Rows - First, Columns[column].Count));
        if (!values.IsEmpty)
        {
            _spills![column].Write((long)First * sizeof(double), MemoryMarshal.AsBytes(values));
        }
    }

    /// <summary>Fits the columns to the capacity. They keep their values from this index on.</summary>
    private void Move(int from, int columns)
    {
        var length = Capacity - First;
        var fits = Array.TrueForAll(Columns, column => column.Count == 0 || column.Count == length);
        var room = fits ? default : _source.File.Spill.Allocate<double>(columns * length);
        for (var i = 0; i < Columns.Length; i++)
        {
            if (Columns[i] is { Count: > 0 } old)
            {
                (Columns[i], room) = fits ? (old, room) : (room[..length], room[length..]);
                old.AsSpan(from, Rows - First).CopyTo(Columns[i]);
            }
        }
    }

    // The numbers in a column that turns out to hold words were labels too.
    private LabelRuns LabelsSoFar(int column)
    {
        var (labels, values) = (new LabelRuns(), SoFar(column));
        foreach (var (row, value) in values.Index())
        {
            if (row == 0 || !value.Equals(values[row - 1]))
            {
                labels.Set(row, value.ToString(CultureInfo.InvariantCulture));
            }
        }

        return labels;
    }
}
