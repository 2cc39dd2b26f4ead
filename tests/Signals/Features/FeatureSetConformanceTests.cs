using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using CsCheck;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

/// <summary>What every entry of the catalogue must do.</summary>
public sealed class FeatureSetConformanceTests
{
    private static readonly Gen<double> Heights = Gen.Int[0, 3].Select(i => new[] { 5e-324, 1e-170, -1, 1e100 }[i]);
    private static readonly double[] Signal = Ecg();

    public static TheoryData<string> Sets { get; } = [.. FeatureSets.All.Select(set => set.Name)];

    [Theory]
    [MemberData(nameof(Sets))]
    public void It_has_a_value_for_each_name_and_is_documented(string name)
    {
        var set = FeatureSets.Find(name)!;

        var table = Extract(name, Signal, filtered: true);

        Assert.Equal(set.Names(null), table.Blocks[0].Names);
        Assert.Equal(set.Names(null).Distinct().Count() * table.Rows.Count, table.Blocks[0].Values.Length);
        Assert.Contains($"`{name}`", File.ReadAllText(Repository.PathOf("docs/methods.md")));
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void It_has_a_phrase_for_the_methods_and_a_unit_for_each_feature(string name)
    {
        var set = FeatureSets.Find(name)!;

        Assert.Matches("^[A-Za-z].*[^.]$", set.MethodsPhrase);
        Assert.All(set.Names(null), feature => Assert.Matches("^[^{}]+$", set.UnitOf(feature, "mV")));
        Assert.All(set.Names(null).Except(set.UnitDependent), feature => Assert.DoesNotMatch("mV", set.UnitOf(feature, "mV")));
    }

    [Theory]
    [InlineData("classic", "classic.waveform_length", "mV/s")]
    [InlineData("sodp25", "sodp.ctm50_q2", "% of points")]
    [InlineData("entropy4", "entropy.shannon_mean", "nats")]
    [InlineData("shape", "shape.3", "unitless")]
    public void A_feature_has_the_unit_that_its_source_declares(string set, string feature, string unit) =>
        Assert.Equal(unit, FeatureSets.Find(set)!.UnitOf(feature, "mV"));

    [Theory]
    [MemberData(nameof(Sets))]
    public void It_is_finite_on_any_valid_signal_and_drops_no_row(string name)
    {
        var rows = Extract(name, Signal, filtered: true).Rows.Count;
        Func<double, int, double>[] kinds =
        [
            (noise, _) => noise,
            (noise, _) => Math.Sign(noise),
            (noise, _) => 1e6 + noise,
            (noise, i) => i % 1000 == 0 ? 1e6 : noise,
            (noise, _) => Math.Max(noise, 0),
            (_, i) => i % 2,
            (_, i) => i % 50 == 0 ? 1 : 0,
            (_, i) => Math.Sin(Math.PI * i / 8),
        ];

        foreach (var kind in kinds)
        {
            Gen.Select(Gen.Int[-30, 30], Gen.Bool).Try(3, trial =>
            {
                var gain = Math.Pow(10, trial.Item1);

                double[] values = [.. Noise(Signal.Length, seed: 1).Select((noise, i) => gain * kind(noise, i))];
                var table = Extract(name, values, trial.Item2);

                Assert.Equal(rows, table.Rows.Count);
                Assert.True(Array.TrueForAll(table.Blocks[0].Values.ToArray(), double.IsFinite));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void On_a_degenerate_signal_it_is_finite_or_refuses(string name) =>
        Gen.Select(Gen.Int[1, 1200], Gen.Int[0, 1199].Array[0, 3], Heights, Gen.Bool).Try(150, trial =>
        {
            var (length, spikes, height, filtered) = trial;
            var values = new double[length];
            Array.ForEach(spikes, at => values[at % length] = height);
            try
            {
                Assert.True(Array.TrueForAll(Extract(name, values, filtered).Blocks[0].Values.ToArray(), double.IsFinite));
            }
            catch (UnusableSignalException refusal)
            {
                Assert.Matches("flat|short|varies too little|no two beats", refusal.Message);
            }
        });

    [Theory]
    [MemberData(nameof(Sets))]
    public void Gain_changes_just_the_features_said_to_depend_on_the_unit(string name)
    {
        // Small enough for thresholds and floors to matter. Those of context, 1e-12 by its definition, only prevent 0 / 0.
        var gain = name == "context" ? 7319 : 7.319e-7;
        var block = Extract(name, Signal, filtered: true).Blocks[0];

        var scaled = Extract(name, Array.ConvertAll(Signal, value => gain * value), filtered: true).Blocks[0];

        var changed = block.Values.ToArray().Zip(scaled.Values.ToArray()).Index()
            .Where(cell => Math.Abs(cell.Item.First - cell.Item.Second) > 1e-9 * Math.Max(1, Math.Abs(cell.Item.First)))
            .Select(cell => block.Names[cell.Index % block.Names.Count]);
        Assert.Equal(FeatureSets.Find(name)!.UnitDependent.Order(), changed.Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void With_several_channels_it_has_a_value_for_each_column_and_any_feature_can_be_picked(string name)
    {
        var recording = Record(Signal) with { Channels = [Channel(Signal, EcgRate), Channel(Tones(Signal.Length), EcgRate)] };
        var columns = FeatureSets.Find(name)!.Columns(["a", "b"], null);
        var last = columns[^1].Feature;

        var row = recording.Extract(SignalRecipe.Ecg, name).Row(0);
        var picked = recording.Extract(SignalRecipe.Ecg, $"{name}.{last.Split('.')[1]}").Row(0);

        Assert.Equal(row.Length, columns.DistinctBy(column => column.Name).Count());
        Assert.Equal(row.Where((_, i) => columns[i].Feature == last), picked);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void Its_values_do_not_depend_on_the_sets_beside_it(string name)
    {
        var others = FeatureSets.All.Where(set => set.NeedsBeats == FeatureSets.Find(name)!.NeedsBeats).Select(set => set.Name);

        var together = Record(Signal).Extract(SignalRecipe.Ecg, [.. others]).Blocks.Single(block => block.Set == name);

        Assert.Equal(Extract(name, Signal, filtered: true).Blocks[0].Values.ToArray(), together.Values.ToArray());
    }

    private static Recording Record(double[] values) => new([Channel(values, EcgRate)]) { Annotations = Annotations() };

    private static FeatureTable Extract(string set, double[] values, bool filtered) =>
        Record(values).Extract(filtered ? SignalRecipe.Ecg : new(), set);
}
