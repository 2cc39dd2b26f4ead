using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models.Neighbours;

namespace Biosweep.Learning.Models.Templates;

/// <summary>Lloyd's k-means from a greedy k-means++ start.</summary>
internal sealed class KMeans
{
    private const int MostRounds = 300;

    private readonly Matrix _rows;
    private readonly RowDistances _between;
    private readonly int[] _seeds;
    private readonly int[] _owners;
    private readonly double[] _distances;

    /// <summary>Chooses the start.</summary>
    public KMeans(RowDistances between, int clusters, ulong seed, Workers workers)
    {
        var rows = between.Rows;
        (_rows, _between, _seeds) = (rows, between, new int[clusters]);
        (_owners, _distances) = (new int[rows.Rows], new double[rows.Rows]);
        var rng = new Rng(seed);
        _seeds[0] = rng.Next(rows.Rows);
        for (var row = 0; row < rows.Rows; row++)
        {
            _distances[row] = between[_seeds[0], row];
        }

        var trials = 2 + (int)Math.Log(clusters);
        var centreCost = trials * (rows.Values.Length / 10.0);
        workers.InSequence(clusters - 1, centreCost, (from, to) => Seed(from + 1, to + 1, trials, ref rng));
        Centres = rows.TakeRows(_seeds);
    }

    public Matrix Centres { get; }

    /// <summary>Each cluster's rows. Some may have none, as when there are fewer distinct rows than clusters.</summary>
    /// <param name="rows">Of length 1.</param>
    /// <param name="clusters">At most as many as the rows.</param>
    /// <param name="spherical">Keeps the centres at length 1, so that the nearest is the most similar.</param>
    /// <param name="seed">Decides the start.</param>
    /// <param name="workers">The cores to use.</param>
    public static int[][] Cluster(RowDistances rows, int clusters, bool spherical, ulong seed, Workers workers)
    {
        var means = new KMeans(rows, clusters, seed, workers);
        var members = Indexes.ByGroup(means._owners, clusters);
        for (var round = 0; round < MostRounds && means.Improve(members, spherical, workers); round++)
        {
            members = Indexes.ByGroup(means._owners, clusters);
        }

        return members;
    }

    /// <summary>For each new centre, draws a few rows by their squared distances, and keeps the one that helps most.</summary>
    private void Seed(int from, int to, int trials, ref Rng rng)
    {
        var (best, tried, gaps) = (new double[_rows.Rows], new double[_rows.Rows], new double[to]);
        for (var centre = from; centre < to; centre++)
        {
            var (total, least) = (RowMath.Sum(_distances), double.PositiveInfinity);
            for (var trial = 0; trial < trials; trial++)
            {
                var candidate = RowAt(total * rng.NextDouble());
                DistancesWith(candidate, gaps.AsSpan(0, centre), tried);
                if (RowMath.Sum(tried) is var sum && sum < least)
                {
                    (least, best, tried, _seeds[centre]) = (sum, tried, best, candidate);
                }
            }

            for (var row = 0; row < best.Length; row++)
            {
                if (best[row] < _distances[row])
                {
                    (_distances[row], _owners[row]) = (best[row], centre);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RowAt(double cumulativeDistance)
    {
        var row = 0;
        while (row < _distances.Length - 1 && (cumulativeDistance -= _distances[row]) >= 0)
        {
            row++;
        }

        return row;
    }

    // By the triangle inequality, a row cannot be won by a candidate twice as far from the row's centre as the row is.
    private void DistancesWith(int candidate, Span<double> gaps, Span<double> distances)
    {
        for (var centre = 0; centre < gaps.Length; centre++)
        {
            gaps[centre] = _between[candidate, _seeds[centre]];
        }

        for (var row = 0; row < distances.Length; row++)
        {
            distances[row] = gaps[_owners[row]] >= 4 * _distances[row]
                ? _distances[row]
                : double.MinNative(_distances[row], _between[candidate, row]);
        }
    }

    /// <summary>Moves each centre to its rows' mean and each row to its nearest centre; gives whether any row moved.</summary>
    private bool Improve(int[][] members, bool spherical, Workers workers)
    {
        for (var cluster = 0; cluster < members.Length; cluster++)
        {
            if (members[cluster].Length == 0)
            {
                continue;
            }

            var centre = Centres.Row(cluster);
            centre.Clear();
            foreach (var row in members[cluster])
            {
                RowMath.Add(centre, _rows.Row(row));
            }

            if (spherical)
            {
                RowMath.Normalise(centre);
            }
            else
            {
                RowMath.Divide(centre, members[cluster].Length);
            }
        }

        int[] before = [.. _owners];
        NeighbourSearch.Over(Centres).Find(_rows, 1, workers, (row, nearest) => _owners[row] = nearest[0].Row);
        return !before.AsSpan().SequenceEqual(_owners);
    }
}
