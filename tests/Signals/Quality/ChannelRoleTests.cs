using Biosweep.Signals;
using Biosweep.Signals.Quality;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Quality;

public sealed class ChannelRoleTests
{
    private const int Length = 20_000;

    private static readonly double[] Hiss = Noise(Length, seed: 1);

    private static readonly Dictionary<string, Channel> Signals = new()
    {
        ["quiet 8-bit EMG"] = Make(i => Math.Floor(1.2 * Hiss[i]), rate: 200),
        ["held samples"] = Make(i => 1e-5 * Math.Round(2 * Hiss[i / 12])),
        ["held counts with no rate"] = Make(i => Math.Round(2 * Hiss[i / 12]) + 128, rate: null),
        ["a dead electrode"] = Make(_ => 512),
        ["a dead electrode that flickers"] = Make(i => i % 3000 == 7 ? 0 : -1),
        ["a named electrode that flickers"] = Make(i => i % 3000 == 7 ? 1 : 0, "EMG3"),
        ["an electrode that goes to its rail"] = Make(i => i < 5000 ? 512 : 1023),
        ["an electrode that comes alive late"] = Make(i => i < 19_000 ? 0 : Math.Round(9 * Hiss[i])),
        ["a slow quantised wave"] = Make(i => Math.Round(100 * Math.Sin(i / 300.0))),
        ["a wave that rises slowly and falls fast"] = Make(i => Math.Min(i % 800, 10 * (800 - (i % 800)))),
        ["a muscle's trigger point"] = Make(i => Hiss[i], "Trigger point EMG"),
        ["the index finger"] = Make(i => Hiss[i], "Index"),
        ["no samples"] = Channel([]),
        ["an ECG"] = EcgSimulator.Simulate(360, 10, seed: 1).Channels[0],
    };

    private static readonly Dictionary<string, Channel> Labels = new()
    {
        ["classes under any name"] = Make(i => i / 1500 % 2 * (1 + (i / 3000)), "Bewegung"),
        ["one change of class"] = Make(i => i < 9000 ? 0 : 1),
        ["classes that only rise"] = Make(i => i / 400),
        ["classes with -1 for none"] = Make(i => i / 2000 % 3 - 1),
        ["classes with gaps"] = Make(i => i % 1000 < 300 ? double.NaN : i / 1000 % 4),
        ["trigger pulses"] = Make(i => i % 900 < 5 ? 1 + (i / 900 % 3) : 0),
        ["a gate in volts"] = Make(i => i / 1000 % 2 * 3.3) with { Unit = "V" },
        ["a status word"] = Make(i => -6_815_744 + (i % 900 < 5 ? 2 : 0), "Status"),
        ["a constant repetition"] = Make(_ => 3, "rerepetition"),
        ["a noisy trigger input"] = Make(i => (i / 1000 % 2 * 5) + (0.01 * Hiss[i]), "TriggerIn 1"),
    };

    private static readonly Dictionary<string, Channel> Counters = new()
    {
        ["a packet counter"] = Make(i => i % 256),
        ["a four-bit counter with lost packets"] = Make(i => (i + (i / 500)) % 16),
        ["a counter held for each packet"] = Make(i => i / 10 % 128),
        ["a clock with jitter"] = Make(i => 1.7e9 + ((i + (0.3 * Hiss[i])) / 1000)),
        ["a named clock of whole seconds"] = Make(i => i / 1000, "Timestamp"),
    };

    [Fact]
    public void Measurements_are_signals() => Assert.Empty(Others(Signals, ChannelRole.Signal));

    [Fact]
    public void Classes_cues_and_triggers_are_labels() => Assert.Empty(Others(Labels, ChannelRole.Label));

    [Fact]
    public void Counters_and_clocks_are_counters() => Assert.Empty(Others(Counters, ChannelRole.Counter));

    [Fact]
    public void The_quality_check_calls_them_so_and_nothing_else()
    {
        Assert.All(Labels.Values, channel => Assert.Equal("label", Assert.Single(SignalQuality.Check(channel)).Kind));
        Assert.All(Counters.Values, channel => Assert.Equal("counter", Assert.Single(SignalQuality.Check(channel)).Kind));
    }

    private static IEnumerable<string> Others(Dictionary<string, Channel> channels, ChannelRole role) =>
        channels.Where(pair => ChannelRoles.Of(pair.Value) != role).Select(pair => pair.Key);

    private static Channel Make(Func<int, double> value, string? name = null, double? rate = 1000) =>
        Channel([.. Enumerable.Range(0, Length).Select(value)], rate) with { Name = name };
}
