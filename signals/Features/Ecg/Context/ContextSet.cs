namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>Each beat against its recording's <see cref="ReferenceBeats"/>, in timing, P wave and shape. Uses no label.</summary>
internal sealed class ContextSet() : BeatSeriesSet(
    "context",
    "The beat's timing, P wave and shape against the recording's on-time, usual beats.",
    "its timing, P wave and shape against the recording's on-time beats of the usual shape",
    Features)
{
    /// <summary>Below this rate the 1/32 s over which the P wave's slope is taken is under a sample.</summary>
    private const double LowestRate = 32;

    private const string LogRatio = "log ratio";

    private static readonly Feature[] Features =
    [
        .. Feature.In(LogRatio, "pre_near", "pre_whole", "post_near"),
        "pre_step", "post_step", "p_steady", "p_steady_all", "p_change",
        .. Feature.In(LogRatio, "sinus_near", "sinus_wide", "sinus_whole", "sinus_pause"),
        new("match", "correlation"),
        .. Feature.In(LogRatio, "mismatch", "mismatch_local"),
        "distance",
        .. Feature.In(LogRatio, "distance_local", "size_local"),
        new("width", "log s"),
        .. Feature.In(LogRatio, "width_overall", "qrs_width_local", "spread"),
        "kin_share",
        .. Feature.In(LogRatio, "kin_early", "kin_pause", "qrs_kin_early"),
    ];

    public override string? Check(BeatWindow window, double rate) =>
        rate < LowestRate ? Sentence.Of($"A rate of {rate:G6} Hz is too low for context; resample to a higher one.") : null;

    public override void Compute(BeatWindows beats, BeatColumns columns)
    {
        var excerpts = new BeatExcerpts(beats.Runs, beats.Rate);
        var reference = new ReferenceBeats(beats.Intervals, excerpts);
        var (steadiness, pauses) = (PWaveFeatures.Add(columns, excerpts, reference), TimingFeatures.Pauses(beats.Intervals));
        TimingFeatures.Add(columns, beats.Intervals, reference, steadiness, pauses);
        ShapeFeatures.Add(columns, excerpts, reference);
        AddSimilarBeats(columns, excerpts, reference.Earliness, pauses);
    }

    /// <summary>How common a beat's shape is, and how early the beats of that shape usually come.</summary>
    private static void AddSimilarBeats(BeatColumns columns, BeatExcerpts excerpts, double[] earliness, double[] pauses)
    {
        var (whole, qrs) = (excerpts.Table(BeatExcerpts.Whole), excerpts.Table(BeatExcerpts.Qrs));
        var alike = SimilarBeats.Summarise(whole, leastCorrelation: 0.9, earliness, pauses);
        columns.Add("kin_share", i => alike.Share[i]);
        columns.Add("kin_early", i => alike.Means[0][i]);
        columns.Add("kin_pause", i => alike.Means[1][i]);
        alike = SimilarBeats.Summarise(qrs, leastCorrelation: 0.95, earliness);
        columns.Add("qrs_kin_early", i => alike.Means[0][i]);
    }
}
