using System.Numerics;

namespace Biosweep.Learning.Statistics;

/// <summary>
/// Resamples subjects. It works on each subject's counts rather than on rows, so its cost does not grow with the rows.
/// </summary>
internal static class Bootstrap
{
    public const int Resamplings = 2000;

    /// <summary>The share of the resamplings beyond each end of a 95% interval.</summary>
    public const double Tail = 0.025;

    private const int Batch = 250;

    /// <summary>
    /// Draws as many subjects as there are, with replacement, and hands <paramref name="take"/> the number of each resampling and
    /// the sum of the drawn lines. Calls may overlap. The draws depend only on the seed and the number of subjects.
    /// </summary>
    public static void Run(Matrix bySubject, ulong seed, Workers workers, Action<int, double[]> take) =>
        workers.For(Resamplings / Batch, batch =>
        {
            var (times, sums) = (new int[bySubject.Rows], new double[bySubject.Columns]);
            for (var resampling = batch * Batch; resampling < (batch + 1) * Batch; resampling++)
            {
                Draw(Rng.SeedFor(seed, resampling), times);
                Sum(bySubject.Room, times, sums);
                take(resampling, sums);
            }
        });

    /// <summary>How many times each subject is drawn.</summary>
    public static void Draw(ulong seed, int[] times)
    {
        var rng = new Rng(seed);
        Array.Clear(times);
        for (var i = 0; i < times.Length; i++)
        {
            times[rng.Next(times.Length)]++;
        }
    }

    // Lanes are columns and never meet, so the sums are the same at any vector width.
    private static void Sum(double[] lines, int[] times, double[] sums)
    {
        var column = 0;
        for (; column <= sums.Length - Vector<double>.Count; column += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var subject = 0; subject < times.Length; subject++)
            {
                sum += new Vector<double>(lines, subject * sums.Length + column) * times[subject];
            }

            sum.CopyTo(sums, column);
        }

        for (; column < sums.Length; column++)
        {
            var sum = 0.0;
            for (var subject = 0; subject < times.Length; subject++)
            {
                sum += lines[subject * sums.Length + column] * times[subject];
            }

            sums[column] = sum;
        }
    }
}
