using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>The logarithms of eight symmetric positive definite matrices, one in each lane, by Jacobi's rotations.</summary>
/// <remarks>A lane that has converged is rotated by exactly nothing, so its result does not depend on the others.</remarks>
/// <param name="size">The rows of a matrix.</param>
internal sealed class MatrixLogarithm(int size) : IDisposable
{
    /// <summary>An entry this small, against the geometric mean of its two diagonal entries, counts as zero.</summary>
    private const double Tolerance = 1e-11;

    // Convergence is quadratic, and takes under a dozen sweeps.
    private const int MostSweeps = 50;

    private readonly Scratch _eigenvectors = new(size * size * Lanes.Count);
    private readonly Scratch _logs = new(size * Lanes.Count);

    /// <summary>Replaces the upper triangle of a full matrix, stored by rows, with that of its logarithm.</summary>
    public void Apply(Span<Vector512<double>> matrix)
    {
        var vectors = _eigenvectors.Vectors;
        vectors.Clear();
        for (var i = 0; i < size; i++)
        {
            vectors[(i * size) + i] = Vector512<double>.One;
        }

        var sweeps = 0;
        while (sweeps < MostSweeps && Sweep(matrix, vectors))
        {
            sweeps++;
        }

        var logs = _logs.Vectors;
        for (var k = 0; k < size; k++)
        {
            logs[k] = Lanes.Log(matrix[(k * size) + k]);
        }

        for (var i = 0; i < size; i++)
        {
            for (var j = i; j < size; j++)
            {
                var sum = Vector512<double>.Zero;
                for (var k = 0; k < size; k++)
                {
                    sum += logs[k] * vectors[(k * size) + i] * vectors[(k * size) + j];
                }

                matrix[(i * size) + j] = sum;
            }
        }
    }

    public void Dispose()
    {
        _eigenvectors.Dispose();
        _logs.Dispose();
    }

    /// <summary>Rotates each pair of rows once, and tells whether any needed it.</summary>
    private bool Sweep(Span<Vector512<double>> matrix, Span<Vector512<double>> vectors)
    {
        // The pairs of a round share no row, so the processor can overlap their square roots and divisions.
        var rotated = false;
        for (var round = 0; round < size; round++)
        {
            for (int p = 0, q = round; p < size; p++, q = q == 0 ? size - 1 : q - 1)
            {
                rotated |= p < q && Rotate(matrix, vectors, size, p, q);
            }
        }

        return rotated;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Rotate(Span<Vector512<double>> matrix, Span<Vector512<double>> vectors, int size, int p, int q)
    {
        Span<Vector512<double>> rowP = matrix.Slice(p * size, size), rowQ = matrix.Slice(q * size, size);
        Vector512<double> pp = rowP[p], qq = rowQ[q], pq = rowP[q];
        var needed = Vector512.GreaterThan(pq * pq, pp * qq * (Tolerance * Tolerance));
        if (needed.ExtractMostSignificantBits() == 0)
        {
            return false;
        }

        var gap = (qq - pp) * 0.5;
        var tangent = (pq / (gap + Vector512.CopySign(Vector512.Sqrt((gap * gap) + (pq * pq)), gap))) & needed;
        var cosine = Vector512<double>.One / Vector512.Sqrt(Vector512<double>.One + (tangent * tangent));
        var sine = tangent * cosine;
        Span<Vector512<double>> vectorP = vectors.Slice(p * size, size), vectorQ = vectors.Slice(q * size, size);
        for (var k = 0; k < size; k++)
        {
            Vector512<double> a = vectorP[k], b = vectorQ[k];
            vectorP[k] = (cosine * a) - (sine * b);
            vectorQ[k] = (sine * a) + (cosine * b);
            if (k != p && k != q)
            {
                Vector512<double> c = rowP[k], d = rowQ[k];
                matrix[(k * size) + p] = rowP[k] = (cosine * c) - (sine * d);
                matrix[(k * size) + q] = rowQ[k] = (sine * c) + (cosine * d);
            }
        }

        rowP[p] = pp - (tangent * pq);
        rowQ[q] = qq + (tangent * pq);
        rowP[q] = rowQ[p] = Vector512.AndNot(pq, needed);
        return true;
    }
}
