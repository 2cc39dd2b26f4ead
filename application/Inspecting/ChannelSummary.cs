using Biosweep.Signals;

namespace Biosweep.Application.Inspecting;

/// <summary>The extremes and the mean are of the samples present, and null if there are none.</summary>
internal sealed record ChannelSummary(
    string? Name, string? Unit, double? RateHz, int Samples, int Missing, int Discontinuities, double? Min, double? Max,
    double? Mean)
{
    public static ChannelSummary Of(Channel channel, CancellationToken cancellation)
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

        return new(
            channel.Name, channel.Unit, channel.Rate, length, length - present, channel.Discontinuities.Count,
            Finite(min), Finite(max), Finite(sum / present));

        static double? Finite(double value) => double.IsFinite(value) ? value : null;
    }
}
