using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Simulation;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Simulation;

public class RhythmSimulatorTests
{
    private static readonly Recording[] Sinus = People(HeartRhythm.Sinus);
    private static readonly Recording[] Fibrillation = People(HeartRhythm.AtrialFibrillation);
    private static readonly Recording[] Ectopy = People(HeartRhythm.FrequentEctopy);

    [Fact]
    public void Fibrillation_is_mostly_but_not_always_the_more_irregular()
    {
        Assert.True(Fibrillation.Average(Irregularity) > 2 * Sinus.Average(Irregularity));
        Assert.True(Fibrillation.Min(Irregularity) < Sinus.Max(Irregularity));

        static double Irregularity(Recording strip) => Mean(strip, "rhythm", "rhythm.irregularity");
    }

    [Fact]
    public void Fibrillation_has_no_steady_P_wave()
    {
        Assert.InRange(Sinus.Average(strip => Mean(strip, "context", "context.p_steady")), 0.6, 1);
        Assert.InRange(Fibrillation.Average(strip => Mean(strip, "context", "context.p_steady")), 0, 0.3);
    }

    [Fact]
    public void Ectopic_beats_are_rare_in_sinus_rhythm_and_frequent_in_ectopy()
    {
        Assert.InRange(Share(Sinus, "A") + Share(Sinus, "V"), 0.001, 0.03);
        Assert.InRange(Share(Ectopy, "A"), 0.04, 0.15);
        Assert.InRange(Share(Ectopy, "V"), 0.04, 0.15);

        static double Share(Recording[] strips, string symbol) =>
            strips.SelectMany(strip => strip.Annotations!).Average(beat => beat.Label == symbol ? 1 : 0);
    }

    [Fact]
    public void The_detector_finds_the_annotated_beats()
    {
        var match = BeatMatch.Pool([.. Sinus.Concat(Fibrillation).Concat(Ectopy).Select(strip =>
            BeatMatch.Of(RecordingBeats.Detect(strip.Channels, new()).Beats.Select(beat => beat.Seconds), strip.Annotations!))]);

        Assert.InRange(match.Sensitivity!.Value, 0.995, 1);
        Assert.InRange(match.PositivePredictivity!.Value, 0.995, 1);
    }

    [Fact]
    public void The_seeds_decide_a_strip()
    {
        Assert.Equal(Samples(strip: 1), Samples(strip: 1));
        Assert.NotEqual(Samples(strip: 1), Samples(strip: 2));

        static double[] Samples(int strip) =>
            RhythmSimulator.Simulate(HeartRhythm.Sinus, 100, 5, 1, strip).Channels[0].Samples.ToArray();
    }

    private static Recording[] People(HeartRhythm rhythm) =>
        [.. Enumerable.Range(0, 30).Select(person => RhythmSimulator.Simulate(rhythm, 250, 30, person))];

    private static double Mean(Recording strip, string set, string feature)
    {
        var block = strip.Extract(SignalRecipe.Ecg, set).Blocks[0];
        return block.Values.ToArray().Where((_, i) => block.Names[i % block.Names.Count] == feature).Average();
    }
}
