using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>A set's rows in a temporary file, where they are too many to hold.</summary>
internal sealed class SpilledRows(SpillFile room, int width)
{
    private readonly Spill _spill = new(room);

    /// <summary>Adds the rows that are loaded, given their columns.</summary>
    public void Add(WindowLoader loader, Span<Vector512<double>> columns)
    {
        using var rows = new Scratch(loader.Rows * width);
        loader.Store(columns, rows.Span);
        _spill.Write(_spill.Length, MemoryMarshal.AsBytes(rows.Span));
    }

    /// <summary>The values of some rows, with zeros for each <see cref="TableBuilder.NoRow"/>.</summary>
    public double[] Take(int[] rows)
    {
        var values = new double[checked(rows.Length * width)];
        for (int first = 0, end = 1; first < rows.Length; first = end++)
        {
            if (rows[first] != TableBuilder.NoRow)
            {
                while (end < rows.Length && rows[end] == rows[end - 1] + 1)
                {
                    end++;
                }

                var target = values.AsSpan((first * width)..(end * width));
                _spill.Read((long)sizeof(double) * rows[first] * width, MemoryMarshal.AsBytes(target));
            }
        }

        return values;
    }
}
