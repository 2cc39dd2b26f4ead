using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>Times with one stamp for each packet of rows: repeated on all of them, or written on one.</summary>
/// <param name="Rows">The row at which each stamp first appears.</param>
/// <param name="Stamps">The stamps.</param>
internal sealed record PacketStamps(int[] Rows, double[] Stamps)
{
    private const int FewestPackets = 4;

    /// <summary>Null if most rows have a stamp of their own.</summary>
    public static PacketStamps? Of(ValueRange times)
    {
        List<int> rows = [];
        List<double> stamps = [];
        for (var row = 0; row < times.Length; row++)
        {
            if (!double.IsNaN(times[row]) && (stamps.Count == 0 || times[row] != stamps[^1]))
            {
                rows.Add(row);
                stamps.Add(times[row]);
            }

            if (rows.Count > 16 + (0.6 * row))
            {
                return null;
            }
        }

        // The file may start in the middle of a packet.
        return rows.Count > FewestPackets && rows.Count < 0.6 * times.Length ? new([.. rows[1..]], [.. stamps[1..]]) : null;
    }

    /// <summary>The median step of a row over runs of whole packets, which may differ in size.</summary>
    public double RoughStep()
    {
        var lag = Math.Clamp(Rows.Length / 4, 1, 64);
        double[] steps =
        [
            .. Enumerable.Range(0, Rows.Length - lag)
                .Select(i => (Stamps[i + lag] - Stamps[i]) / (Rows[i + lag] - Rows[i])).Order(),
        ];
        return steps[steps.Length / 2];
    }

    /// <summary>The axis of the rows, if the packets are of one size and stamped by the device, not on arrival.</summary>
    public TimeAxis? Fit()
    {
        var size = Rows[1] - Rows[0];
        if (Rows.Where((row, i) => row != Rows[0] + (i * size)).Any()
            || TimeAxis.Fit(ValueRange.Of(Stamps), []) is not { } packets)
        {
            return null;
        }

        // The stamps must be good to a quarter of a sample.
        return packets.Uncertainty * (Rows.Length - 1) * size <= 0.25
            ? new(packets.Step / size, packets.Uncertainty, [.. packets.Jumps.Select(packet => Rows[packet])])
            : null;
    }

    /// <summary>Gives every row a time of its own.</summary>
    public void Spread(ValueRange times, double step)
    {
        for (var (row, packet) = (0, 0); row < times.Length; row++)
        {
            packet += packet + 1 < Rows.Length && Rows[packet + 1] == row ? 1 : 0;
            times[row] = Stamps[packet] + ((row - Rows[packet]) * step);
        }
    }
}
