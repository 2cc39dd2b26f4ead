namespace Biosweep.Learning.Kernels;

/// <summary>Solves (A + ridge × I) x = b for a covariance A. A library's sums would depend on the machine.</summary>
internal sealed class Cholesky
{
    private readonly Matrix _lower;

    /// <summary>Overwrites the lower triangle of <paramref name="square"/> with its factor. The ridge must be positive.</summary>
    public Cholesky(Matrix square, double ridge, Workers workers)
    {
        _lower = square;
        workers.InSequence(square.Rows, square.Values.Length / 8.0, (from, to) =>
        {
            for (var i = from; i < to; i++)
            {
                var row = square.Row(i);
                SolveLower(row[..i]);

                // No pivot is below the ridge, except by rounding.
                row[i] = Math.Sqrt(Math.Max(row[i] - RowMath.Dot(row[..i], row), 0) + ridge);
            }
        });
    }

    /// <summary>Replaces b with x.</summary>
    public void Solve(Span<double> values)
    {
        SolveLower(values);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            var row = _lower.Row(i);
            values[i] /= row[i];
            Elementwise.AddScaled(values[..i], row, -values[i]);
        }
    }

    private void SolveLower(Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var row = _lower.Row(i);
            values[i] = (values[i] - RowMath.Dot(values[..i], row)) / row[i];
        }
    }
}
