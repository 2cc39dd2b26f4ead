using Biosweep.Application.Viewing;
using Biosweep.Signals;
using Biosweep.Signals.Filters;

namespace Biosweep.Tests.Hub.Pages;

public sealed class ChannelViewTests
{
    private const int Rate = 100, Columns = 100;

    [Theory]
    [InlineData(0, 3000), InlineData(1000, 1300), InlineData(1230, 1240), InlineData(1234, 1235)]
    public void One_sample_shows_at_its_time_in_millivolts_at_any_zoom(double from, double to)
    {
        // It is taken 1234.56 s in, since recording paused from 500 to 1000 s.
        var values = new double[250_000];
        values[73_456] = 2000;
        var channel = new Channel("EMG", "uV", Rate, Samples.From(values)) { Discontinuities = [new(50_000, 1000)] };
        var trace = new ChannelView(channel, recipe: null).Between(from, to, Columns).Single();
        var peak = Assert.Single(trace.High.Index(), one => one.Item > 0);
        Assert.Equal(2, peak.Item);
        Assert.Equal(1234.56, trace.Start + (peak.Index * trace.Step), trace.IsSamples ? 1e-9 : trace.Step);
    }

    [Fact]
    public void A_pause_and_missing_samples_stay_empty()
    {
        double[] values = [.. Enumerable.Range(0, 200_000).Select(i => i is > 149_000 and < 161_000 or 7 ? double.NaN : 1)];
        var channel = new Channel("EMG", "mV", Rate, Samples.From(values)) { Discontinuities = [new(50_000, 1500)] };
        var trace = new ChannelView(channel, recipe: null).Between(0, 3000, Columns).Single();
        Assert.Equal([.. Enumerable.Range(17, 33), 84, 85, 86], trace.Low.Index().Where(one =>
            double.IsNaN(one.Item)).Select(one => one.Index));
    }

    [Fact]
    public void A_prepared_view_has_the_samples_that_a_study_gets()
    {
        var random = new Random(1);
        var channel = new Channel(
            "II", "mV", Rate, Samples.From(Enumerable.Range(0, 60_000).Select(_ => random.NextDouble()).ToArray()));
        using var prepared = Preparation.Prepare(channel, SignalRecipe.Ecg);
        var (view, all) = (new ChannelView(channel, SignalRecipe.Ecg), prepared.Longest.Samples.ToArray());
        Assert.Equal(all[25_599..25_729], view.Between(100, 100.5, Columns).Single().Low);
        Assert.Equal(all.Chunk(all.Length / Columns).Select(column => column.Max()), view.Between(0, 600, Columns).Single().High);
    }
}
