using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;

namespace Biosweep.Tests.Signals.Features;

/// <summary>
/// Synthetic signals. The formulas are short enough to type into NumPy, which is where the worked values come from.
/// </summary>
internal static class Synthetic
{
    public const double EcgRate = 360;

    /// <summary>46 beats, of which every seventh comes early.</summary>
    public static int[] Marks { get; } =
        [.. Enumerable.Range(0, 46).Select(beat =>
            20 + Enumerable.Range(0, beat).Sum(k => k % 7 == 3 ? 190 : 280 + (k * 37 % 50)))];

    public static double[] Tones(int length) =>
    [
        .. Enumerable.Range(0, length).Select(i => 0.2 + (Math.Sin(0.3 * i) * (1 + (0.5 * Math.Sin(0.011 * i))))
            + (0.5 * Math.Sin((1.1 * i) + 1)) + (0.3 * Math.Sin(0.0004 * i * i))),
    ];

    public static double[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - random.NextDouble())];
    }

    /// <summary>A narrow peak at each of <see cref="Marks"/>, or a wide trough at the early ones.</summary>
    public static double[] Ecg() =>
    [
        .. Tones(Marks[^1] + 200).Select((tone, i) => (0.1 * tone) + Marks
            .Select((at, k) => k % 7 == 4 ? -1.5 * Bell((i - at) / 12.0) : Bell((i - at) / 4.0))
            .Sum()),
    ];

    public static Annotation[] Annotations() =>
        [.. Marks.Select((at, k) => new Annotation(at / EcgRate, k % 7 == 4 ? "V" : "N", true))];

    public static Channel Channel(double[] values, double? rate = 1000, string? unit = null) =>
        new(null, unit, rate, Samples.From(values));

    /// <summary>A copy with one value throughout a range.</summary>
    public static double[] With(this double[] values, Range range, double value)
    {
        double[] copy = [.. values];
        copy.AsSpan(range).Fill(value);
        return copy;
    }

    /// <summary>The features of all the recording's channels; the rows are beats if the first set's are.</summary>
    public static FeatureTable Extract(this Recording recording, SignalRecipe signal, params string[] sets) =>
        FeatureExtractor.Extract(recording, new(
            [.. recording.Channels.Select((_, i) => new ChannelChoice { Number = i + 1 })],
            signal,
            sets,
            FeatureSets.Find(sets[0])!.NeedsBeats ? new() : null));

    public static FeatureTable Extract(this Channel channel, SignalRecipe signal, params string[] sets) =>
        new Recording([channel]).Extract(signal, sets);

    /// <summary>A row of every block in turn.</summary>
    public static double[] Row(this FeatureTable table, int row) =>
        [.. table.Blocks.SelectMany(block =>
            block.Values.ToArray().Chunk(block.Values.Length / table.Rows.Count).ElementAt(row))];

    /// <summary>A feature of the first row and channel.</summary>
    public static double Value(this FeatureTable table, string name) =>
        table.Blocks.SelectMany(block => block.Names.Zip(block.Values.ToArray())).First(pair => pair.First == name).Second;

    /// <summary>The tolerance is relative for values above 1.</summary>
    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (var i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance * Math.Max(1, Math.Abs(expected[i]))))
            {
                Assert.Fail($"Value {i} is {actual[i]}, not {expected[i]}.");
            }
        }
    }

    private static double Bell(double x) => Math.Exp(-x * x);
}
