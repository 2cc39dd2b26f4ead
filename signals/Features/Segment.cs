using Biosweep.Signals.Features.Emg;

namespace Biosweep.Signals.Features;

/// <summary>The prepared samples of one row and channel, with the work that several sets share.</summary>
internal sealed class Segment(ReadOnlyMemory<double> samples, double rate)
{
    public ReadOnlySpan<double> Samples => samples.Span;

    public double Rate => rate;

    public Spectrogram Spectrogram => field ??= new(Samples, rate);
}
