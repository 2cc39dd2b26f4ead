using Biosweep.Signals;
using Biosweep.Signals.Quality;

namespace Biosweep.Application.Inspecting;

/// <summary>The extremes and the mean are of the samples present, and null if there are none.</summary>
internal sealed record ChannelSummary(int Number, Channel Channel, int Missing, double? Min, double? Max, double? Mean)
{
    public IReadOnlyList<QualityFlaw> Flaws { get; } = SignalQuality.Check(Channel);

    public static ChannelSummary Of(int number, Channel channel, CancellationToken cancellation)
    {
        var (length, present, sum) = (channel.Samples.Length, 0, 0.0);
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        var buffer = new double[Math.Min(length, 4096)];
        for (var start = 0; start < length; start += buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = buffer.AsSpan(0, Math.Min(buffer.Length, length - start));
            channel.Samples.CopyTo(start, block);
            foreach (var value in block)
            {
                if (!double.IsNaN(value))
                {
                    (min, max) = (value < min ? value : min, value > max ? value : max);
                    (sum, present) = (sum + value, present + 1);
                }
            }
        }

        return present > 0
            ? new(number, channel, length - present, min, max, sum / present)
            : new(number, channel, length, null, null, null);
    }
}
