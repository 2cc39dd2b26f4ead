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
    private readonly Rotation[] _rotations = new Rotation[(size / 2) + 1];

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
        var rotated = false;
        for (var round = 0; round < size; round++)
        {
            // The pairs of a round share no row, so all their angles are found first, and the square roots and divisions overlap.
            var count = 0;
            for (int p = 0, q = round; p < size; p++, q = q == 0 ? size - 1 : q - 1)
            {
                count += p < q && TryFind(matrix, p, q, ref _rotations[count]) ? 1 : 0;
            }

            foreach (ref readonly var rotation in _rotations.AsSpan(0, count))
            {
                Rotate(matrix, vectors, size, rotation);
            }

            rotated |= count > 0;
        }

        return rotated;
    }

    /// <summary>Finds the rotation that clears an entry, unless no lane needs one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryFind(Span<Vector512<double>> matrix, int p, int q, ref Rotation rotation)
    {
        Vector512<double> pp = matrix[(p * size) + p], qq = matrix[(q * size) + q], pq = matrix[(p * size) + q];
        var needed = Vector512.GreaterThan(pq * pq, pp * qq * (Tolerance * Tolerance));
        if (needed.ExtractMostSignificantBits() == 0)
        {
            return false;
        }

        var gap = (qq - pp) * 0.5;
        var tangent = (pq / (gap + Vector512.CopySign(Vector512.Sqrt((gap * gap) + (pq * pq)), gap))) & needed;
        var cosine = Vector512<double>.One / Vector512.Sqrt(Vector512<double>.One + (tangent * tangent));
        (rotation.P, rotation.Q, rotation.Cosine, rotation.Sine) = (p, q, cosine, tangent * cosine);
        matrix[(p * size) + p] = pp - (tangent * pq);
        matrix[(q * size) + q] = qq + (tangent * pq);
        matrix[(p * size) + q] = matrix[(q * size) + p] = Vector512.AndNot(pq, needed);
        return true;
    }

    /// <summary>Turns the eigenvectors, and the entries that <see cref="TryFind"/> has not set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<Vector512<double>> matrix, Span<Vector512<double>> vectors, int size, in Rotation rotation)
    {
        var (p, q, cosine, sine) = (rotation.P, rotation.Q, rotation.Cosine, rotation.Sine);
        Span<Vector512<double>> rowP = matrix.Slice(p * size, size), rowQ = matrix.Slice(q * size, size);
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
    }

    private record struct Rotation(int P, int Q, Vector512<double> Cosine, Vector512<double> Sine);
}
