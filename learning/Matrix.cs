namespace Biosweep.Learning;

/// <summary>A table of numbers, stored row after row.</summary>
public sealed class Matrix
{
    private readonly int _length;

    /// <summary>Wraps <paramref name="values"/> without copying them.</summary>
    public Matrix(int rows, int columns, double[] values)
        : this(rows, columns, values, values.Length)
    {
    }

    /// <summary>Wraps the first <paramref name="length"/> values of an array, such as a rented one.</summary>
    internal Matrix(int rows, int columns, double[] room, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(length, (long)rows * columns, "values.Length");
        (Rows, Columns, Room, _length) = (rows, columns, room, length);
    }

    internal Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    internal Span<double> Values => new(Room, 0, _length);

    /// <summary>The array that begins with the values.</summary>
    internal double[] Room { get; }

    /// <summary>One cell.</summary>
    public double this[int row, int column] => Row(row)[column];

    /// <summary>One row's cells.</summary>
    public Span<double> Row(int row) => Values.Slice(row * Columns, Columns);

    /// <summary>A copy of the given rows, in the given order.</summary>
    public Matrix TakeRows(ReadOnlySpan<int> rows)
    {
        var taken = new Matrix(rows.Length, Columns, GC.AllocateUninitializedArray<double>(checked(rows.Length * Columns)));
        for (var i = 0; i < rows.Length; i++)
        {
            Row(rows[i]).CopyTo(taken.Row(i));
        }

        return taken;
    }

    internal Matrix Copy() => new(Rows, Columns, Values.ToArray());

    /// <summary>A copy of the given columns, in the given order.</summary>
    internal Matrix TakeColumns(ReadOnlySpan<int> columns)
    {
        var taken = new Matrix(Rows, columns.Length);
        for (var row = 0; row < Rows; row++)
        {
            Span<double> from = Row(row), to = taken.Row(row);
            for (var i = 0; i < columns.Length; i++)
            {
                to[i] = from[columns[i]];
            }
        }

        return taken;
    }

    /// <summary>A copy of matrices with the same columns, one below another.</summary>
    internal static Matrix Stack(IReadOnlyList<Matrix> parts)
    {
        var (stacked, at) = (new Matrix(parts.Sum(part => part.Rows), parts[0].Columns), 0);
        foreach (var part in parts)
        {
            part.Values.CopyTo(stacked.Values[at..]);
            at += part.Values.Length;
        }

        return stacked;
    }

    /// <summary>Matrices with the same rows, side by side. A single one is returned as it is.</summary>
    internal static Matrix Join(IReadOnlyList<Matrix> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        var joined = new Matrix(parts[0].Rows, parts.Sum(part => part.Columns));
        var offset = 0;
        foreach (var part in parts)
        {
            for (var row = 0; row < joined.Rows; row++)
            {
                part.Row(row).CopyTo(joined.Row(row)[offset..]);
            }

            offset += part.Columns;
        }

        return joined;
    }
}
