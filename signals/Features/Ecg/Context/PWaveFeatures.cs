using System.Numerics.Tensors;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>
/// Whether the P wave keeps its shape. Each beat's slope before the QRS complex is a vector of length 1. The mean of those
/// nearby is long in sinus rhythm, and short in fibrillation.
/// </summary>
internal static class PWaveFeatures
{
    /// <summary>Adds the features, and gives <c>p_steady</c>.</summary>
    public static double[] Add(BeatColumns columns, BeatExcerpts excerpts, ReferenceBeats reference)
    {
        var slopes = Slopes(excerpts);
        var (steady, change, steadyAll) = (new double[slopes.Count], new double[slopes.Count], new double[slopes.Count]);
        var ofReference = new RunningMean(slopes, reference.All.Members, reach: 12);
        var ofAll = new RunningMean(slopes, [.. Enumerable.Range(0, slopes.Count)], reach: 8);
        for (var beat = 0; beat < slopes.Count; beat++)
        {
            ofReference.MoveTo(reference.All.Latest(beat));
            ofAll.MoveTo(beat);
            steady[beat] = ofReference.SquaredLength;
            change[beat] = steady[beat] - ofReference.Dot(slopes[beat]);
            steadyAll[beat] = ofAll.SquaredLength;
            slopes.ReleaseBefore(Math.Min(ofReference.FirstBeat, ofAll.FirstBeat));
        }

        columns.Add("p_steady", i => steady[i]);
        columns.Add("p_change", i => change[i]);
        columns.Add("p_steady_all", i => steadyAll[i]);
        return steady;
    }

    private static BeatTable Slopes(BeatExcerpts excerpts)
    {
        var shift = -excerpts.Samples(BeatExcerpts.SlopeTicks);
        return new(excerpts.Count, excerpts.Length(BeatExcerpts.PWave), (beat, slope) =>
        {
            var earlier = excerpts.Part(beat, BeatExcerpts.PWave, shift);
            TensorPrimitives.Subtract(excerpts.Part(beat, BeatExcerpts.PWave), earlier, slope);
            Series.Shift(slope, -Series.Mean(slope));
            Series.Rescale(slope, 0, BeatTable.Norm(slope), slope);
        });
    }

    /// <summary>The mean of some beats' rows, in a window that only moves forwards.</summary>
    private sealed class RunningMean(BeatTable table, int[] beats, int reach)
    {
        private readonly double[] _sum = new double[table.Width];
        private int _start;
        private int _end;

        public int FirstBeat => beats[_start];

        public double SquaredLength => Dot(_sum) / (_end - _start);

        public double Dot(ReadOnlySpan<double> row) => Series.Dot(_sum, row) / (_end - _start);

        public void MoveTo(int centre)
        {
            for (; _end < Math.Min(centre + reach + 1, beats.Length); _end++)
            {
                TensorPrimitives.Add<double>(_sum, table[beats[_end]], _sum);
            }

            for (; _start < centre - reach; _start++)
            {
                TensorPrimitives.Subtract<double>(_sum, table[beats[_start]], _sum);
            }
        }
    }
}
