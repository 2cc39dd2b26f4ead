namespace Biosweep.Reports.Evidence;

/// <summary>One channel of the row that stands for a class, prepared as for its features.</summary>
/// <param name="Class">An index into the plan's classes.</param>
/// <param name="ClassName">That class.</param>
/// <param name="Channel">The channel as the study names it, or nothing if the study has only one.</param>
/// <param name="Source">The recording's site and file.</param>
/// <param name="Samples">The row's samples or, for a beat, the seconds around it.</param>
/// <param name="Rate">Their rate.</param>
/// <param name="Start">The time of the first one in the recording.</param>
/// <param name="Unit">Their unit, if it is known.</param>
/// <param name="Instant">The time of the row's start, or of the beat.</param>
internal sealed record ClassExample(
    int Class,
    string ClassName,
    string Channel,
    string Source,
    double[] Samples,
    double Rate,
    double Start,
    string? Unit,
    double Instant)
{
    /// <summary>The places of the heartbeats among the samples, if the row is a strip.</summary>
    public int[] Beats { get; init; } = [];

    /// <summary>Whether the detector found those beats.</summary>
    public bool BeatsDetected { get; init; }

    /// <summary>Whether the row goes on beyond the samples. Its beats are all there.</summary>
    public bool IsCut { get; init; }

    public string Title => Channel.Length == 0 ? ClassName : $"{ClassName}, {Channel}";
}
