namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>A beat's likeness, size and width against the reference beats: all of them, or those nearby.</summary>
internal static class ShapeFeatures
{
    private const int LocalReach = 16;

    /// <summary>The ticks in which the spread of a complex's slopes is measured.</summary>
    private static readonly (int From, int To) SpreadTicks = (-28, 36);

    public static void Add(
        Dictionary<string, double[]> columns, BeatExcerpts excerpts, BeatTable whole, BeatTable qrs, ReferenceBeats reference)
    {
        var (count, typical) = (whole.Count, whole.MedianOf(reference.All));
        var typicalSize = BeatTable.Norm(typical);
        var mismatch = Array.ConvertAll(reference.Match, match => 1.001 - match);
        var distance = Column.Of(count, beat => BeatTable.Distance(whole[beat], typical) / typicalSize);
        var width = Column.Of(count, beat => Width(whole[beat]));

        columns["match"] = reference.Match;
        columns["mismatch"] = Overall(mismatch);
        columns["mismatch_local"] = Local(mismatch);
        columns["distance"] = distance;
        columns["distance_local"] = Local(distance);
        columns["size_local"] = Local(Column.Of(count, beat => BeatTable.Norm(whole[beat])));
        columns["width"] = Array.ConvertAll(width, samples => Math.Log(samples / excerpts.Rate));
        columns["width_overall"] = Overall(width);
        columns["qrs_width_local"] = Local(Column.Of(count, beat => Width(qrs[beat])));
        columns["spread"] = Overall(Column.Of(count, beat => Spread(excerpts.Part(beat, SpreadTicks))));

        double[] Overall(double[] values)
        {
            var median = reference.All.MedianOf(values);
            return Array.ConvertAll(values, value => Math.Log(value / median));
        }

        double[] Local(double[] values)
        {
            var medians = reference.All.RunningMedian(values, LocalReach);
            return Column.Of(count, beat => Math.Log(values[beat] / medians[beat]));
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
