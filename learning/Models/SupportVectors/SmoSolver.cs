using System.Numerics;
using System.Runtime.InteropServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>
/// Solves the dual problem of two classes by sequential minimal optimisation, with second-order working-set selection. The
/// coefficients carry their class's sign, so each step raises one and lowers another by the same amount.
/// </summary>
internal sealed class SmoSolver
{
    private const double Tolerance = 0.001;
    private const int MostSteps = 10_000_000;

    /// <summary>Stands in for the curvature between two equal rows, which is 0.</summary>
    private const double LeastCurvature = 1e-12;

    private readonly KernelRows _kernel;
    private readonly int _positives;
    private readonly double _positiveCost;
    private readonly double _negativeCost;

    /// <summary>Each row's sign less its margin without the bias, which is the gradient of the dual objective.</summary>
    private readonly double[] _gradient;

    /// <summary>0 where a coefficient may rise, or else infinity; subtracted from the gradient, it masks the row.</summary>
    private readonly double[] _atUpperBound;

    /// <summary>The same where it may fall.</summary>
    private readonly double[] _atLowerBound;
    private readonly double[] _candidates;

    /// <summary>The kernel's first rows, so many, are of the positive class. The costs bound each class's coefficients.</summary>
    public SmoSolver(KernelRows kernel, int positives, double positiveCost, double negativeCost)
    {
        (_kernel, _positives, _positiveCost, _negativeCost) = (kernel, positives, positiveCost, negativeCost);
        var length = kernel.PaddedCount;
        (Coefficients, _gradient, _candidates) = (new double[kernel.Count], new double[length], new double[length]);
        (_atUpperBound, _atLowerBound) = (new double[length], new double[length]);
        Array.Fill(_atUpperBound, double.PositiveInfinity);
        Array.Fill(_atLowerBound, double.PositiveInfinity);
        for (var row = 0; row < kernel.Count; row++)
        {
            _gradient[row] = row < positives ? 1 : -1;
            Set(row, 0);
        }
    }

    public double[] Coefficients { get; }

    /// <summary>Sets the coefficients, and gives the bias.</summary>
    /// <exception cref="ArithmeticException">The tolerance was not reached.</exception>
    public double Solve(Workers workers)
    {
        var batch = Batches.Size(100 + 5.0 * _kernel.Count);
        var bias = Run(batch);
        for (var steps = batch; bias is null && steps < MostSteps; steps += batch)
        {
            workers.For(1, _ => bias = Run(batch));
        }

        return bias ?? throw new ArithmeticException("svm did not converge. Use a smaller c, or smaller weights.");
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private static double Largest(Vector<double> lanes)
    {
        var largest = lanes[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, lanes[lane]);
        }

        return largest;
    }

    /// <summary>Takes at most so many steps; gives the bias if the tolerance was reached.</summary>
    private double? Run(int steps)
    {
        for (var (highest, lowest) = Update(_gradient, _gradient, 0); ; steps--)
        {
            if (highest - lowest < Tolerance)
            {
                return FreeMean() ?? (highest + lowest) / 2;
            }

            if (steps == 0)
            {
                return null;
            }

            var up = LastCandidate(highest);
            var upKernel = _kernel.Row(up);
            var down = LastCandidate(RateGains(highest, upKernel));
            var (top, bottom) = (Bounds(up).Upper, Bounds(down).Lower);
            var (headroom, footroom) = (top - Coefficients[up], Coefficients[down] - bottom);
            var unbounded = (highest - _gradient[down]) / Math.Max(2 - 2 * upKernel[down], LeastCurvature);
            var amount = Math.Min(unbounded, Math.Min(headroom, footroom));
            Set(up, amount == headroom ? top : Coefficients[up] + amount);
            Set(down, amount == footroom ? bottom : Coefficients[down] - amount);
            (highest, lowest) = Update(upKernel, _kernel.Row(down), amount);
        }
    }

    /// <summary>
    /// Moves the gradient by a step, and gives its highest value among the rows that may rise, which become the candidates, and
    /// its lowest among those that may fall.
    /// </summary>
    private (double Highest, double Lowest) Update(Span<double> upKernel, Span<double> downKernel, double amount)
    {
        Span<Vector<double>> gradient = Vectors(_gradient), candidates = Vectors(_candidates), up = Vectors(upKernel);
        Span<Vector<double>> down = Vectors(downKernel), atUpper = Vectors(_atUpperBound), atLower = Vectors(_atLowerBound);
        Vector<double> highest = Vector.Create(double.NegativeInfinity), lowest = -highest;
        for (var i = 0; i < gradient.Length; i++)
        {
            var moved = gradient[i] -= (up[i] - down[i]) * amount;
            highest = Vector.MaxNative(highest, candidates[i] = moved - atUpper[i]);
            lowest = Vector.MinNative(lowest, moved + atLower[i]);
        }

        return (Largest(highest), -Largest(-lowest));
    }

    /// <summary>Makes the candidates each row's gain if it fell as the chosen row rose, and gives the largest.</summary>
    private double RateGains(double highest, Span<double> upKernel)
    {
        Span<Vector<double>> gradient = Vectors(_gradient), candidates = Vectors(_candidates);
        Span<Vector<double>> kernel = Vectors(upKernel), atLower = Vectors(_atLowerBound);
        var best = Vector<double>.Zero;
        for (var i = 0; i < gradient.Length; i++)
        {
            var slope = Vector.MaxNative(Vector.Create(highest) - gradient[i] - atLower[i], Vector<double>.Zero);
            var curvature = Vector.MaxNative(Vector.Create(2.0) - kernel[i] * 2, Vector.Create(LeastCurvature));
            best = Vector.MaxNative(best, candidates[i] = slope * slope / curvature);
        }

        return Largest(best);
    }

    // Whole numbers are searched in vectors, and doubles are not. A sum that cancels gives +0, so equal values have equal bits.
    private int LastCandidate(double value) =>
        MemoryMarshal.Cast<double, long>(_candidates.AsSpan()).LastIndexOf(BitConverter.DoubleToInt64Bits(value));

    private (double Lower, double Upper) Bounds(int row) => row < _positives ? (0, _positiveCost) : (-_negativeCost, 0);

    private void Set(int row, double coefficient)
    {
        var (lower, upper) = Bounds(row);
        Coefficients[row] = Math.Clamp(coefficient, lower, upper);
        _atUpperBound[row] = coefficient < upper ? 0 : double.PositiveInfinity;
        _atLowerBound[row] = coefficient > lower ? 0 : double.PositiveInfinity;
    }

    /// <summary>The mean gradient of the rows that are at neither bound, and so lie on the margin; null if none is.</summary>
    private double? FreeMean()
    {
        var (sum, count) = (0.0, 0);
        for (var row = 0; row < Coefficients.Length; row++)
        {
            if (_atUpperBound[row] == 0 && _atLowerBound[row] == 0)
            {
                (sum, count) = (sum + _gradient[row], count + 1);
            }
        }

        return count > 0 ? sum / count : null;
    }
}
