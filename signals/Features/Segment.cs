using Biosweep.Signals.Features.Emg;

namespace Biosweep.Signals.Features;

/// <summary>The prepared samples of one row and channel, with the work that several sets share.</summary>
internal sealed class Segment(ReadOnlyMemory<double> samples, double rate)
{
    public ReadOnlySpan<double> Samples => samples.Span;

    public double Rate => rate;

    /// <summary>The places of the heartbeats among the samples, ascending, if a strip set is computed.</summary>
    public int[] Beats { get; init; } = [];

    /// <summary>Whether the file holds one value throughout. Only sets that keep flat rows meet such a segment.</summary>
    public bool IsFlat { get; init; }

    public Spectrogram Spectrogram => field ??= new(Samples, rate);
}
