using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Benchmarks.Models;

/// <summary>Synthetic tables: three overlapping classes of unequal size, from twenty subjects who lie apart.</summary>
internal static class Clouds
{
    public static TrainingSet Make(int rows, int columns, ulong seed)
    {
        var rng = new Rng(seed);
        var (table, labels) = (new Matrix(rows, columns), new int[rows]);
        for (var row = 0; row < rows; row++)
        {
            labels[row] = Math.Max(0, rng.Next(8) - 5);
            var subject = new Rng((ulong)(row * 20L / rows));
            for (var column = 0; column < columns; column++)
            {
                var shift = column % 3 == labels[row] ? 0.5 : 0;
                table.Row(row)[column] = 3 * subject.NextDouble() + shift + rng.NextDouble() - rng.NextDouble();
            }
        }

        return new(table, labels, ["a", "b", "c"]);
    }
}
