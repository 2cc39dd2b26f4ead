using Biosweep.Signals;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Drafting;

/// <summary>How active a recording's signals are over time. Gestures explain much of that, and repetitions little.</summary>
/// <param name="Levels">For each signal, the logarithm of its mean absolute slope in each quarter of a second.</param>
internal sealed record Activity(IReadOnlyList<double[]> Levels)
{
    private const double Step = 0.25;
    private const int MostSteps = 4000;

    public static Activity Of(IEnumerable<Channel> channels) =>
        new([.. channels.Where(one => one.Rate >= 2 / Step && ChannelRoles.Of(one) == ChannelRole.Signal).Select(LevelsOf)]);

    /// <summary>The shares of the levels' variance that lie between the events' labels, summed over the signals.</summary>
    public double ExplainedBy(IReadOnlyList<RecordingEvent> events) => Levels.Sum(levels =>
    {
        var byLabel = (
            from item in events
            let first = (int)Math.Min(item.Seconds / Step, levels.Length)
            from level in levels.Skip(first).Take((int)Math.Min(item.Duration / Step ?? 0, levels.Length))
            where double.IsFinite(level)
            group level by item.Label).ToList();
        var total = Squares([.. byLabel.SelectMany(own => own)]);
        return total > 0 ? 1 - (byLabel.Sum(own => Squares([.. own])) / total) : 0;
    });

    private static double[] LevelsOf(Channel channel)
    {
        var each = Step * channel.Rate!.Value;
        var levels = new double[(int)Math.Min(MostSteps, channel.Samples.Length / each)];
        var block = new double[(int)Math.Min(each, channel.Samples.Length)];
        for (var i = 0; i < levels.Length; i++)
        {
            channel.Samples.CopyTo((int)(i * each), block);
            levels[i] = Math.Log(block.Skip(1).Zip(block, (next, value) => Math.Abs(next - value)).Average());
        }

        return levels;
    }

    private static double Squares(double[] values)
    {
        var mean = values.DefaultIfEmpty().Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
