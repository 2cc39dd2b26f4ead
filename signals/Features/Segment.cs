using Biosweep.Signals.Features.Emg;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>The prepared samples of one row and channel, with the work that several sets share.</summary>
internal sealed class Segment(Stretch stretch, int start, int length, double rate)
{
    private const int LongestRun = 1 << 20;

    public int Length => length;

    /// <summary>All of them at once. A set that may meet a day-long row reads <see cref="Runs"/> or parts.</summary>
    public ReadOnlySpan<double> Samples => Read(0, length).Span;

    /// <summary>All of them, in runs that each last until the next.</summary>
    public IEnumerable<ReadOnlyMemory<double>> Runs => Enumerable.Range(0, ((length - 1) / LongestRun) + 1)
        .Select(run => Read(run * LongestRun, Math.Min(LongestRun, length - (run * LongestRun))));

    public double Rate => rate;

    /// <summary>The places of the heartbeats among the samples, ascending, if a strip set is computed.</summary>
    public int[] Beats { get; init; } = [];

    /// <summary>Whether the file holds one value throughout. Only sets that keep flat rows meet such a segment.</summary>
    public bool IsFlat { get; init; }

    public Spectrogram Spectrogram => field ??= new(Samples, rate);

    /// <summary>Some of the samples, which last until the next are read.</summary>
    public ReadOnlyMemory<double> Read(int from, int count) => stretch.Read(start + from, count);
}
