using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Quality;
using Biosweep.Signals.Simulation;
using MathNet.Numerics;

namespace Biosweep.Tests.Signals.Simulation;

public sealed class GestureSimulatorTests
{
    [Fact]
    public void A_session_is_eight_clean_signals_and_a_label_and_is_the_same_every_time()
    {
        var channels = GestureSimulator.Simulate(wearer: 1, session: 1).Channels;

        Assert.Equal(["label"], channels.SelectMany(channel => SignalQuality.Check(channel)).Select(flaw => flaw.Kind));
        Assert.Equal(GestureSimulator.Simulate(1, 1).Channels[7].Samples.ToArray(), channels[7].Samples.ToArray());
    }

    [Fact]
    public void A_wearers_own_gestures_tell_more_than_another_wearers()
    {
        var wearers = Enumerable.Range(1, 4).Select(wearer => (Train: Rows(wearer, 1), Test: Rows(wearer, 2))).ToList();

        var own = wearers.Average(wearer => Accuracy(wearer.Train, wearer.Test));
        var other = wearers.Select((wearer, i) => Accuracy(wearers[(i + 1) % 4].Train, wearer.Test)).Average();

        Assert.InRange(own, 0.85, 1);
        Assert.InRange(other, 0.3, own - 0.15);
    }

    private static double Accuracy((string? Label, double[] Values)[] train, (string? Label, double[] Values)[] test) =>
        test.Average(row => train.MinBy(known => Distance.SSD(known.Values, row.Values)).Label == row.Label ? 1.0 : 0);

    private static (string? Label, double[] Values)[] Rows(int wearer, int session)
    {
        var recipe = new FeatureRecipe(
            [.. Enumerable.Range(1, GestureSimulator.Electrodes).Select(i => new ChannelChoice { Number = i })],
            SignalRecipe.Emg with { Window = 0.25 },
            ["level.mav"])
        {
            Events = new(EventSource.Channel)
            {
                Channel = new() { Name = GestureSimulator.LabelChannel },
                Trim = 0.1,
                Labels = ["1", "2", "3", "4", "5"],
            },
        };
        var table = FeatureExtractor.Extract(GestureSimulator.Simulate(wearer, session), recipe);
        return [.. table.Rows.Select(row => row.Symbol).Zip(table.Blocks[0].Values.ToArray().Chunk(GestureSimulator.Electrodes))];
    }
}
