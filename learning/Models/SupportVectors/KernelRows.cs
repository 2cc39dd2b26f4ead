using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>
/// The kernel matrix of some rows, made a row at a time as the solver asks. Rows of distances are kept apart from rows of the
/// kernel, so that another gamma can use them.
/// </summary>
internal sealed class KernelRows : IDisposable
{
    /// <summary>128 MiB for each of the two caches.</summary>
    private const int MostCachedValues = 1 << 24;

    private readonly Matrix _table;
    private readonly int[] _rows;
    private readonly TransposedRows _transposed;
    private readonly RowCache _distances;
    private readonly RowCache _kernel;
    private double _log2Decay;

    /// <summary>It takes arrays from <paramref name="spare"/>, and leaves its own there when it is disposed.</summary>
    public KernelRows(Matrix table, int[] rows, Stack<double[]> spare, int mostCachedValues = MostCachedValues)
    {
        (_table, _rows, _transposed) = (table, rows, new(table, rows));
        var capacity = Math.Max(2, mostCachedValues / PaddedCount);
        (_distances, _kernel) = (new(Count, PaddedCount, capacity, spare), new(Count, PaddedCount, capacity, spare));
    }

    public int Count => _rows.Length;

    /// <summary>The length of a row, which is whole vectors.</summary>
    public int PaddedCount => _transposed.PaddedCount;

    /// <summary>From now on the kernel is 2^(log2Decay × d²).</summary>
    public void Use(double log2Decay)
    {
        if (log2Decay != _log2Decay)
        {
            _log2Decay = log2Decay;
            _kernel.Clear();
        }
    }

    /// <summary>A row of the kernel matrix. The last two that were asked for are valid.</summary>
    public Span<double> Row(int row)
    {
        if (!_kernel.Find(row, out var kernel))
        {
            if (!_distances.Find(row, out var distances))
            {
                _transposed.SquaredDistances(_table.Row(_rows[row]), distances);
            }

            Exponential.Exp2(distances, 0, _log2Decay, kernel);
        }

        return kernel;
    }

    public void Dispose()
    {
        _distances.Clear();
        _kernel.Clear();
    }

    /// <summary>Keeps so many rows. The oldest makes way for a new one, unless it was the last to be found.</summary>
    private sealed class RowCache(int rows, int length, int capacity, Stack<double[]> spare)
    {
        private readonly double[]?[] _byRow = new double[rows][];
        private readonly Queue<int> _byAge = [];
        private int _last;

        /// <summary>Gives false if the caller must fill the values.</summary>
        public bool Find(int row, out Span<double> values)
        {
            var found = _byRow[row] is not null;
            if (!found)
            {
                if (_byAge.Count == capacity)
                {
                    if (_byAge.Peek() == _last)
                    {
                        _byAge.Enqueue(_byAge.Dequeue());
                    }

                    FreeOldest();
                }

                _byAge.Enqueue(row);
            }

            values = (_byRow[_last = row] ??= Take()).AsSpan(0, length);
            return found;
        }

        public void Clear()
        {
            while (_byAge.Count > 0)
            {
                FreeOldest();
            }
        }

        private double[] Take() => spare.TryPop(out var free) && free.Length >= length && free.Length <= 2 * length
            ? free
            : GC.AllocateUninitializedArray<double>(length);

        private void FreeOldest()
        {
            var row = _byAge.Dequeue();
            spare.Push(_byRow[row]!);
            _byRow[row] = null;
        }
    }
}
