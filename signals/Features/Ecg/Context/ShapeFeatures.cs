namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>A beat's likeness, size and width against the reference beats: all of them, or those nearby.</summary>
internal static class ShapeFeatures
{
    private const int LocalReach = 16;

    /// <summary>The ticks in which the spread of a complex's slopes is measured.</summary>
    private static readonly (int From, int To) SpreadTicks = (-28, 36);

    public static void Add(BeatColumns columns, BeatExcerpts excerpts, ReferenceBeats reference)
    {
        var (count, typical) = (excerpts.Count, excerpts.MedianOf(reference.All, BeatExcerpts.Whole));
        var typicalSize = BeatTable.Norm(typical);
        var mismatch = Array.ConvertAll(reference.Match, match => 1.001 - match);
        var (readWhole, readQrs) = (excerpts.Centred(BeatExcerpts.Whole), excerpts.Centred(BeatExcerpts.Qrs));
        double[] whole = new double[typical.Length], qrs = new double[excerpts.Length(BeatExcerpts.Qrs)];
        double[] distance = new double[count], size = new double[count], spread = new double[count];
        double[] width = new double[count], qrsWidth = new double[count];
        for (var beat = 0; beat < count; beat++)
        {
            readWhole(beat, whole);
            readQrs(beat, qrs);
            (distance[beat], size[beat]) = (BeatTable.Distance(whole, typical) / typicalSize, BeatTable.Norm(whole));
            (width[beat], qrsWidth[beat], spread[beat]) = (Width(whole), Width(qrs), Spread(excerpts.Part(beat, SpreadTicks)));
        }

        columns.Add("match", i => reference.Match[i]);
        columns.Add("mismatch", Overall(mismatch));
        columns.Add("mismatch_local", Local(mismatch));
        columns.Add("distance", i => distance[i]);
        columns.Add("distance_local", Local(distance));
        columns.Add("size_local", Local(size));
        columns.Add("width", i => Math.Log(width[i] / excerpts.Rate));
        columns.Add("width_overall", Overall(width));
        columns.Add("qrs_width_local", Local(qrsWidth));
        columns.Add("spread", Overall(spread));

        Func<int, double> Overall(double[] values)
        {
            var median = reference.All.MedianOf(values);
            return i => Math.Log(values[i] / median);
        }

        Func<int, double> Local(double[] values)
        {
            var medians = reference.All.RunningMedian(values, LocalReach);
            return i => Math.Log(values[i] / medians(i));
        }
    }

    /// <summary>The norm of a wave over that of its first differences, in samples.</summary>
    private static double Width(ReadOnlySpan<double> wave) => BeatTable.Norm(wave) / BeatTable.Distance(wave[1..], wave[..^1]);

    /// <summary>The deviation of time, in samples, with each step weighted by its squared slope.</summary>
    private static double Spread(ReadOnlySpan<double> wave)
    {
        double total = 0, first = 0, second = 0, time = 0;
        for (var i = 1; i < wave.Length; i++, time++)
        {
            var energy = ((wave[i] - wave[i - 1]) * (wave[i] - wave[i - 1])) + BeatTable.Tiny;
            (total, first, second) = (total + energy, first + (energy * time), second + (energy * time * time));
        }

        return Math.Sqrt((second / total) - (first / total * (first / total)));
    }
}
