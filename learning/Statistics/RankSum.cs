using MathNet.Numerics;

namespace Biosweep.Learning.Statistics;

/// <summary>The outcome of a significance test.</summary>
/// <param name="Statistic">The test's own statistic.</param>
/// <param name="P">The chance of one at least as extreme, were there nothing to find.</param>
internal readonly record struct Significance(double Statistic, double P);

/// <summary>The two-sided Wilcoxon rank-sum (Mann-Whitney) test. Its statistic is the first sample's U.</summary>
internal static class RankSum
{
    /// <summary>Tests finite values in ascending order. With an empty sample, or all values equal, p is 1.</summary>
    public static Significance TestSorted(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.IsEmpty || b.IsEmpty)
        {
            return new(0, 1);
        }

        var (u, ties) = Merge(a, b);
        double pairs = (double)a.Length * b.Length, n = a.Length + b.Length;
        if (ties == 0 && n < 20)
        {
            return new(u, Math.Min(1, 2 * ExactTail(a.Length, b.Length, (int)Math.Min(u, pairs - u))));
        }

        var variance = pairs / 12 * (n + 1 - ties / (n * (n - 1)));
        var excess = Math.Abs(u - pairs / 2) - 0.5;
        return new(u, excess <= 0 ? 1 : SpecialFunctions.Erfc(excess / Math.Sqrt(2 * variance)));
    }

    // U counts the pairs in which a's value is the greater, ties as halves. Ties is the sum of t³ − t over runs of t equal
    // values.
    private static (double U, double Ties) Merge(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double u = 0, ties = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            var value = j == b.Length || i < a.Length && a[i] < b[j] ? a[i] : b[j];
            var (fromA, fromB) = (i, j);
            while (i < a.Length && !(a[i] > value))
            {
                i++;
            }

            while (j < b.Length && !(b[j] > value))
            {
                j++;
            }

            double run = i - fromA + j - fromB;
            u += (i - fromA) * ((fromB + j) / 2.0);
            ties += run * run * run - run;
        }

        return (u, ties);
    }

    // The orderings with each U are the coefficients of the product of (1 − q^(n + i)) / (1 − q^i) for i = 1…m.
    private static double ExactTail(int m, int n, int u)
    {
        Span<int> ways = stackalloc int[m * n + 1];
        ways.Clear();
        ways[0] = 1;
        for (var i = 1; i <= m; i++)
        {
            for (var k = ways.Length - 1; k >= n + i; k--)
            {
                ways[k] -= ways[k - n - i];
            }

            for (var k = i; k < ways.Length; k++)
            {
                ways[k] += ways[k - i];
            }
        }

        double tail = 0, all = 0;
        for (var k = 0; k < ways.Length; k++)
        {
            all += ways[k];
            tail += k <= u ? ways[k] : 0;
        }

        return tail / all;
    }
}
