using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// Sums 2^(−(d / spread)²) over each class's rows, a tile of distances at a time. Terms are taken relative to the nearest row
/// seen so far, so that they cannot all underflow, and the sums are scaled down whenever a nearer row turns up.
/// </summary>
internal sealed class KernelSums(StoredRows stored, double[] spreads)
{
    private readonly PackedRows<double>[] _classes = Array.ConvertAll(
        Indexes.ByGroup(stored.Labels, stored.Classes), rows => new PackedRows<double>(stored.Rows.TakeRows(rows)));

    /// <summary>The scores at each spread.</summary>
    public Matrix[] Score(Matrix rows, Workers workers)
    {
        var scores = Array.ConvertAll(spreads, _ => new Matrix(rows.Rows, stored.Classes));
        var blockCost = Math.Min(rows.Rows, Tile.Block) * (double)stored.Rows.Rows * (rows.Columns / 40.0 + spreads.Length);
        workers.InBatches((rows.Rows + Tile.Block - 1) / Tile.Block, blockCost, (firstBlock, endBlock) =>
        {
            var packed = new double[Math.Min(rows.Rows + Tile.Queries, Tile.Block) * rows.Columns];
            for (var from = firstBlock * Tile.Block; from < Math.Min(endBlock * Tile.Block, rows.Rows); from += Tile.Block)
            {
                var count = Math.Min(Tile.Block, rows.Rows - from);
                PackedRows<double>.PackQueries(rows, from, count, packed);
                ScoreBlock(packed, from, count, scores);
            }
        });
        return scores;
    }

    private void ScoreBlock(ReadOnlySpan<double> packed, int from, int count, Matrix[] scores)
    {
        Span<double> tile = stackalloc double[Tile.Queries * Tile.Rows], powers = stackalloc double[Tile.Rows];
        Span<double> tops = stackalloc double[Tile.Block];
        tops.Fill(double.NegativeInfinity);
        for (var label = 0; label < _classes.Length; label++)
        {
            for (var firstRow = 0; firstRow < _classes[label].Count; firstRow += Tile.Rows)
            {
                for (var first = 0; first < count; first += Tile.Queries)
                {
                    var rows = _classes[label].Affinities(packed[(first * stored.Rows.Columns)..], firstRow, tile);
                    for (var i = first; i < Math.Min(first + Tile.Queries, count); i++)
                    {
                        Accumulate(tile.Slice((i - first) * Tile.Rows, rows), ref tops[i], scores, from + i, label, powers);
                    }
                }
            }
        }

        foreach (var own in scores)
        {
            for (var i = from; i < from + count; i++)
            {
                RowMath.Divide(own.Row(i), RowMath.Sum(own.Row(i)));
            }
        }
    }

    private void Accumulate(
        ReadOnlySpan<double> affinities, ref double top, Matrix[] scores, int row, int label, Span<double> powers)
    {
        var nearest = RowMath.Largest(affinities);
        var before = top;
        top = Math.Max(top, nearest);
        for (var i = 0; i < spreads.Length; i++)
        {
            var scale = 2 / (spreads[i] * spreads[i]);
            var sums = scores[i].Row(row);
            if (top > before)
            {
                var shrink = Exponential.Exp2((before - top) * scale);
                foreach (ref var sum in sums)
                {
                    sum *= shrink;
                }
            }

            if ((nearest - top) * scale >= Exponential.Underflow)
            {
                Exponential.Exp2(affinities, top, scale, powers);
                sums[label] += RowMath.Sum(powers[..affinities.Length]);
            }
        }
    }
}
