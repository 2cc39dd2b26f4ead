using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>
/// The kernel matrix of some rows, made a row at a time as the solver asks. Rows of distances are kept apart from rows of the
/// kernel, so that another gamma can use them.
/// </summary>
internal sealed class KernelRows
{
    /// <summary>128 MiB for each of the two caches.</summary>
    private const int MostCachedValues = 1 << 24;

    private readonly Matrix _table;
    private readonly int[] _rows;
    private readonly TransposedRows _transposed;
    private readonly RowCache _distances;
    private readonly RowCache _kernel;
    private double _log2Decay;

    public KernelRows(Matrix table, int[] rows, int mostCachedValues = MostCachedValues)
    {
        (_table, _rows, _transposed) = (table, rows, new(table, rows));
        var capacity = Math.Max(2, mostCachedValues / PaddedCount);
        (_distances, _kernel) = (new(Count, PaddedCount, capacity), new(Count, PaddedCount, capacity));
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
    public double[] Row(int row)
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

    /// <summary>Keeps so many rows. The oldest makes way for a new one, unless it was the last to be found.</summary>
    private sealed class RowCache(int rows, int length, int capacity)
    {
        private readonly double[]?[] _byRow = new double[rows][];
        private readonly Queue<int> _byAge = [];
        private readonly Stack<double[]> _free = [];
        private int _last;

        /// <summary>Gives false if the caller must fill the values.</summary>
        public bool Find(int row, out double[] values)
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

            values = _byRow[_last = row] ??= _free.TryPop(out var free) ? free : GC.AllocateUninitializedArray<double>(length);
            return found;
        }

        public void Clear()
        {
            while (_byAge.Count > 0)
            {
                FreeOldest();
            }
        }

        private void FreeOldest()
        {
            var row = _byAge.Dequeue();
            _free.Push(_byRow[row]!);
            _byRow[row] = null;
        }
    }
}
