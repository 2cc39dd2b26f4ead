using System.Globalization;
using Biosweep.Signals.Formats.Text.Scanning;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>The values read so far: a stretch of memory for each column that has any.</summary>
internal sealed class ColumnStore
{
    /// <summary>The NaN that stands for an empty cell. Empty cells at a column's end are no samples; written NaNs are.</summary>
    public const long EmptyBits = 0x7FF8_0000_0000_0001;

    private const int FirstValues = 16_384;

    private readonly TextSource _source;
    private bool _counted;

    public ColumnStore(TextSource source, CellKind[] kinds)
    {
        source.File.CheckSize(kinds.Count(TableShape.HoldsValues), 0, 0);
        (_source, Kinds, Capacity) = (source, kinds, Math.Max(16, FirstValues / kinds.Length));
        Columns = [.. kinds.Select(kind => new ArraySegment<double>(TableShape.HoldsValues(kind) ? new double[Capacity] : []))];
        Labels = [.. kinds.Select(kind => kind == CellKind.Text ? new LabelRuns() : null)];
    }

    public static double Empty => BitConverter.Int64BitsToDouble(EmptyBits);

    public CellKind[] Kinds { get; }

    public ArraySegment<double>[] Columns { get; }

    /// <summary>The cells of each column of text.</summary>
    public LabelRuns?[] Labels { get; }

    public int Rows { get; set; }

    public int Capacity { get; private set; }

    public static bool IsEmpty(double value) => BitConverter.DoubleToInt64Bits(value) == EmptyBits;

    /// <summary>Makes room for the whole table, estimating its length from the bytes per row so far.</summary>
    public void Grow(long bytesRead, long bytesLeft)
    {
        var columns = Math.Max(1, Kinds.Count(TableShape.HoldsValues));
        var most = Math.Min(Limits.ChannelSamples, Limits.Samples / columns);
        var expected = Rows * (1 + (1.03 * Math.Max(0, bytesLeft) / Math.Max(1, bytesRead)));
        if (expected > most && !_counted)
        {
            var lines = CountLines(most + Limits.HeaderLines);
            (expected, _counted) = (lines, true);
            CheckRows(lines - Limits.HeaderLines);
        }

        CheckRows(Rows + 1);
        Capacity = (int)Math.Min(most, Math.Max(expected, Rows * 1.25) + 16);
        var room = HugePages.AllocateAligned(columns * Capacity);
        for (var i = 0; i < Columns.Length; i++)
        {
            if (Columns[i].Count > 0)
            {
                Columns[i].AsSpan(0, Rows).CopyTo(room);
                (Columns[i], room) = (room[..Capacity], room[Capacity..]);
            }
        }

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
        Columns[column] = kind == CellKind.Text ? ArraySegment<double>.Empty : new double[Capacity];
        Columns[column].AsSpan().Fill(Empty);
    }

    /// <summary>Empties the cells that a short row leaves out.</summary>
    public void ClearFrom(int column, int row)
    {
        for (; column < Columns.Length; column++)
        {
            Labels[column]?.Set(row, []);
            if (Columns[column] is { Count: > 0 } values)
            {
                values[row] = Empty;
            }
        }
    }

    /// <summary>A column's values, up to its last cell that is not empty.</summary>
    public Memory<double> ValuesOf(int column)
    {
        var (values, length) = (Columns[column], Math.Min(Rows, Columns[column].Count));
        while (length > 0 && IsEmpty(values[length - 1]))
        {
            length--;
        }

        return values.AsMemory(0, length);
    }

    // The numbers in a column that turns out to hold words were labels too.
    private LabelRuns LabelsSoFar(int column)
    {
        var labels = new LabelRuns();
        foreach (var (row, value) in Columns[column].Take(Rows).Index())
        {
            if (row == 0 || !value.Equals(Columns[column][row - 1]))
            {
                labels.Set(row, value.ToString(CultureInfo.InvariantCulture));
            }
        }

        return labels;
    }

    // Counting is many times faster than parsing and keeps nothing, so a file past the limit is refused at once.
    private long CountLines(long enough)
    {
        var buffer = new byte[256 << 10];
        var (feeds, returns) = (0L, 0L);
        for (var offset = 0L; offset < _source.File.Length && Math.Max(feeds, returns) <= enough; offset += buffer.Length)
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, _source.File.Length - offset));
            _source.File.Read(offset, bytes, "its rows");
            (feeds, returns) = (feeds + bytes.Count((byte)'\n'), returns + bytes.Count((byte)'\r'));
        }

        return Math.Max(feeds, returns);
    }
}
