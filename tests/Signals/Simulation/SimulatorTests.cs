using Biosweep.Signals.Simulation;
using MathNet.Numerics.Statistics;

namespace Biosweep.Tests.Signals.Simulation;

public class SimulatorTests
{
    [Fact]
    public void Emg_repeats_from_its_seed_and_take()
    {
        Assert.Equal(3000, Emg(7, 0).Length);
        Assert.Equal(Emg(7, 0), EmgSimulator.Simulate(MuscleProfile.Healthy, 2000, 1.5, 7));
        Assert.NotEqual(Emg(7, 0), Emg(8, 0));
        Assert.NotEqual(Emg(7, 0), Emg(7, 1));

        static double[] Emg(int seed, int take) => EmgSimulator.Simulate(MuscleProfile.Healthy, 2000, 1.5, seed, take);
    }

    [Fact]
    public void The_groups_differ_in_the_length_of_their_potentials_and_overlap()
    {
        var (myopathic, healthy, neuropathic) =
            (Mobilities(MuscleProfile.Myopathic), Mobilities(MuscleProfile.Healthy), Mobilities(MuscleProfile.Neuropathic));

        Assert.True(myopathic.Median() > 1.1 * healthy.Median() && healthy.Median() > 1.1 * neuropathic.Median());
        Assert.True(myopathic.Min() < healthy.Max() && healthy.Min() < neuropathic.Max());

        static double[] Mobilities(MuscleProfile profile) => [.. Enumerable.Range(1, 40)
            .Select(seed => EmgSimulator.Simulate(profile, 2000, 1, seed))
            .Select(x => x.Zip(x.Skip(1), (a, b) => b - a).RootMeanSquare() / x.RootMeanSquare())];
    }

    [Fact]
    public void The_rate_does_not_change_the_muscle()
    {
        var slow = EmgSimulator.Simulate(MuscleProfile.Healthy, 2000, 1, 3);
        var fast = EmgSimulator.Simulate(MuscleProfile.Healthy, 4000, 1, 3);

        Assert.InRange(Correlation.Pearson(slow, fast.Where((_, i) => i % 2 == 0)), 0.99, 1);
    }

    [Fact]
    public void Ecg_repeats_from_its_seed()
    {
        var (first, again, other) =
            (EcgSimulator.Simulate(360, 10, 1), EcgSimulator.Simulate(360, 10, 1), EcgSimulator.Simulate(360, 10, 2));

        Assert.Equal(first.Channels[0].Samples.ToArray(), again.Channels[0].Samples.ToArray());
        Assert.Equal(first.Annotations, again.Annotations);
        Assert.NotEqual(first.Annotations, other.Annotations);
    }

    [Fact]
    public void Ecg_has_plenty_of_premature_beats_each_marked_at_its_peak()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var ecg = EcgSimulator.Simulate(250, 30, seed);
            var (signal, beats) = (ecg.Channels[0].Samples.ToArray(), ecg.Annotations!);
            var before = beats.Skip(1).Zip(beats, (beat, last) => (beat.Label, Interval: beat.Seconds - last.Seconds))
                .ToLookup(beat => beat.Label, beat => beat.Interval);

            Assert.All(["A", "V"], symbol => Assert.InRange(before[symbol].Count(), 0.15 * beats.Count, 0.25 * beats.Count));
            Assert.True(before["A"].Concat(before["V"]).Max() < before["N"].Min());
            Assert.All(beats.Select(beat => (int)Math.Round(beat.Seconds * 250)), at =>
                Assert.InRange(Enumerable.Range(-20, 41).MaxBy(offset => Math.Abs(signal[at + offset])), -1, 1));
        }
    }
}
