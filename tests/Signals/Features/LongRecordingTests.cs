using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Strips;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

/// <summary>Recordings of several pages and sections: a synthetic minute of ECG, over and over, with noise of its own.</summary>
public sealed class LongRecordingTests
{
    private const int Rate = 1000, Minutes = 20;

    private static readonly Recording Minute = EcgSimulator.Simulate(Rate, 60, seed: 1);
    private static readonly double[] Lead = Repeat(Minute.Channels[0].Samples.ToArray());

    private static readonly Recording Annotated = new([Channel(Lead, Rate)])
    {
        Annotations =
        [
            .. from minute in Enumerable.Range(0, Minutes)
               from beat in Minute.Annotations!
               select beat with { Seconds = beat.Seconds + (60 * minute) },
        ],
    };

    [Fact]
    public void Sections_give_the_beats_of_one_search_across_their_border()
    {
        var border = RawLead.Of(Lead, Rate).Sections().First().Own.End;
        var (from, to) = (border - 100, border + 100);

        var whole = RecordingBeats.Detect(Annotated.Channels, new());
        var part = RecordingBeats.Detect(Annotated.Channels, new() { Start = from - 60, Duration = 320 });

        AssertClose(Between(part), Between(whole), 1e-9);
        var match = BeatMatch.Of(whole.Beats.Select(beat => beat.Seconds), Annotated.Annotations!);
        Assert.Equal((0, 0), (match.Missed, match.Extra));
        Assert.Empty(whole.Warnings);

        double[] Between(RecordingBeats found) => [.. found.Beats.Select(beat => beat.Seconds).Where(t => t > from && t < to)];
    }

    [Fact]
    public void A_flat_section_costs_no_beat_of_the_others()
    {
        var found = RecordingBeats.Detect([Channel(Lead.With(..(600 * Rate), Lead[600 * Rate]), Rate)], new());

        var match = BeatMatch.Of(
            found.Beats.Select(beat => beat.Seconds), [.. Annotated.Annotations!.Where(a => a.Seconds > 600)]);
        Assert.Equal((0, 0), (match.Missed, match.Extra));
        Assert.StartsWith("No heartbeat could be made out from 0 to", Assert.Single(found.Warnings));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rows_have_the_same_values_taken_whole_in_parts_or_singly(bool ofBeats)
    {
        FeatureRecipe recipe = ofBeats
            ? new([new() { Number = 1 }], SignalRecipe.Ecg, ["shape", "contrast", "context"], new(256, 256))
            : new([new() { Number = 1 }], new() { Window = 0.05, Step = 0.005 }, ["hudgins", "amplitude.rms"]);
        var whole = FeatureExtractor.Extract(Annotated, recipe);

        // Too little memory for most of the features, so they go through a file.
        using var extraction = FeatureExtractor.Open(Annotated, recipe, heldBytes: 50_000);

        var few = extraction.Take([3, TableBuilder.NoRow, 1200]);
        var parts = extraction.Parts().ToList();

        Assert.True(parts.Count > 1);
        Assert.Equal(whole.Rows, parts.SelectMany(part => part.Rows));
        foreach (var (i, block) in whole.Blocks.Index())
        {
            var rows = block.Values.ToArray().Chunk(block.Names.Count).ToList();
            double[] joined = [.. parts.SelectMany(part => part.Blocks[i].Values.ToArray())];
            Assert.True(block.Values.Span.SequenceEqual(joined));
            Assert.Equal([.. rows[3], .. new double[block.Names.Count], .. rows[1200]], few[i].Values.ToArray());
        }
    }

    [Fact]
    public void A_strip_of_several_runs_has_the_moments_of_all_its_samples()
    {
        using var prepared = Preparation.Prepare(Annotated.Channels[0], new() { Band = new(0.5, 40) });
        var samples = prepared.Longest.Samples.ToArray();
        var mean = samples.Average();
        var (variance, fourth) = (samples.Average(x => Math.Pow(x - mean, 2)), samples.Average(x => Math.Pow(x - mean, 4)));

        var table = Annotated.Extract(new() { Band = new(0.5, 40) }, "morphology");

        Assert.Equal(Math.Sqrt(variance), table.Value("morphology.rms"), 1e-10);
        Assert.Equal((fourth / variance / variance) - 3, table.Value("morphology.kurtosis"), 1e-8);
    }

    [Theory]
    [InlineData(4, 100)]
    [InlineData(300, 360)]
    [InlineData(300, 1000)]
    public void Matching_intervals_are_those_that_trying_every_pair_finds(int count, double rate)
    {
        var rr = Array.ConvertAll(Noise(count, seed: count), value => Math.Round(rate * (0.8 + (0.1 * value))));
        var pairs = (from i in Enumerable.Range(0, count - 1) from j in Enumerable.Range(0, i) where Near(i, j) select (i, j))
            .ToList();

        Assert.Equal((pairs.Count, pairs.Count(pair => Near(pair.i + 1, pair.j + 1))), IntervalMatches.Count(rr, rate));

        bool Near(int i, int j) => 100 * Math.Abs(rr[i] - rr[j]) <= 3 * rate;
    }

    private static double[] Repeat(double[] minute) =>
        [.. Noise(Minutes * minute.Length, seed: 1).Select((noise, i) => minute[i % minute.Length] + (0.01 * noise))];
}
