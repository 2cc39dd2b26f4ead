using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>Log amplitudes. A floor taken from all the row's channels keeps a silent one from dominating.</summary>
internal sealed class LevelSet() : WindowFeatureSet(
    "level",
    "The logarithms of the mean absolute value and the mean absolute difference.",
    "the logarithms of its mean absolute value and mean absolute difference",
    Feature.In($"ln {Feature.SignalUnit}", "mav", "wl"))
{
    private const int Features = 2;
    private const double FloorShare = 0.01;

    internal override ChannelUse ChannelUse => ChannelUse.EachAgainstAll;

    public override void Compute(WindowLoader channels, BatchColumns columns)
    {
        LogMeans<Magnitude>(channels, columns);
        LogMeans<StepMagnitude>(channels, columns.From(1));
    }

    private static void LogMeans<TTerm>(WindowLoader channels, BatchColumns columns)
        where TTerm : struct, ITerm
    {
        Span<Vector512<double>> totals = stackalloc Vector512<double>[channels.Windows];
        totals.Clear();
        for (var channel = 0; channel < channels.Count; channel++)
        {
            var windows = channels[channel];
            var means = windows.Sum<TTerm>(columns[channel * Features]);
            for (var w = 0; w < means.Length; w++)
            {
                totals[w] += means[w] /= windows.Length - TTerm.Samples + 1;
            }
        }

        for (var channel = 0; channel < channels.Count; channel++)
        {
            var means = columns[channel * Features];
            for (var w = 0; w < means.Length; w++)
            {
                means[w] = Lanes.LogOrNaN(means[w] + (totals[w] * (FloorShare / channels.Count)));
            }
        }
    }
}
