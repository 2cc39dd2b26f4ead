using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>For each beat, a summary of the beats nearby that have its shape, itself among them.</summary>
/// <param name="Share">Their share of the beats within reach.</param>
/// <param name="Means">For each of some values, its mean over them.</param>
internal sealed record SimilarBeats(double[] Share, double[][] Means)
{
    private const int Reach = NeighbourCorrelations.Reach;

    /// <param name="shapes">Each less its mean.</param>
    /// <param name="leastCorrelation">Two beats are similar above this, which is positive.</param>
    /// <param name="values">Values with a number for each beat.</param>
    public static SimilarBeats Summarise(BeatTable shapes, double leastCorrelation, params double[][] values)
    {
        // A column of ones counts the beats. Each sum starts with the beat's own value, and the padding spares a special end.
        var count = shapes.Count;
        double[][] terms = [new double[count + Reach], .. values.Select(Padded)];
        terms[0].AsSpan(0, count).Fill(1);
        double[][] sums = [.. terms.Select(column => column.ToArray())];
        using var correlations = new NeighbourCorrelations(shapes);
        Span<double> similar = new double[Reach];
        for (var beat = 0; beat < count; beat++)
        {
            correlations.Exceed(beat, leastCorrelation, similar);
            for (var i = 0; i < terms.Length; i++)
            {
                AddPairs(similar, terms[i].AsSpan(beat, Reach + 1), sums[i].AsSpan(beat, Reach + 1));
            }
        }

        // The means take the place of the sums, and the shares that of the counts.
        for (var beat = 0; beat < count; beat++)
        {
            for (var i = 1; i < sums.Length; i++)
            {
                sums[i][beat] /= sums[0][beat];
            }

            sums[0][beat] /= Math.Min(beat + Reach + 1, count) - Math.Max(beat - Reach, 0);
        }

        return new(sums[0], sums[1..]);

        static double[] Padded(double[] column) => [.. column, .. new double[Reach]];
    }

    /// <summary>Adds the first beat's term to the sums of the similar beats after it, and their terms to its sum.</summary>
    private static void AddPairs(ReadOnlySpan<double> similar, ReadOnlySpan<double> terms, Span<double> sums)
    {
        Vector512<double> own = Vector512.Create(terms[0]), others = default;
        for (var i = 0; i < Reach; i += Lanes.Count)
        {
            var mask = Vector512.Create(similar.Slice(i, Lanes.Count));
            var later = sums.Slice(i + 1, Lanes.Count);
            others += mask & Vector512.Create(terms.Slice(i + 1, Lanes.Count));
            (Vector512.Create<double>(later) + (mask & own)).CopyTo(later);
        }

        sums[0] += others.Total();
    }
}
