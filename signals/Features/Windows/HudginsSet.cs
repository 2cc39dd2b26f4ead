namespace Biosweep.Signals.Features.Windows;

/// <summary>The four time-domain features of Hudgins, Parker and Scott, with no thresholds.</summary>
internal sealed class HudginsSet() : ChannelWindowSet(
    "hudgins",
    "Hudgins' four: mean absolute value, zero crossings, slope sign changes and waveform length.",
    "Hudgins' time-domain features",
    [new("mav", Feature.SignalUnit), .. Feature.In("count", "zc", "ssc"), new("wl", Feature.SignalUnit)])
{
    protected override void Compute(WindowBatch windows, BatchColumns features)
    {
        foreach (ref var sum in windows.Sum<Magnitude>(features[0]))
        {
            sum /= windows.Length;
        }

        windows.Sum<ZeroCrossing>(features[1]);
        windows.Sum<SlopeChange>(features[2]);
        windows.Sum<StepMagnitude>(features[3]);
    }
}
