using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using MathNet.Numerics.Distributions;

namespace Biosweep.Benchmarks.Statistics;

/// <summary>
/// How often 95% intervals hold the truth, and how often equally good results are told apart, in synthetic studies.
/// A row's margin towards its class is a mean, plus a normal of its subject, plus a unit normal, so the truth is known exactly.
/// </summary>
internal static class Coverage
{
    private const int Studies = 4000;

    private static readonly int[] Sizes = [12, 24, 60];

    private static readonly Design[] Designs =
    [
        new("1 row a subject", _ => 1),
        new("2 rows", _ => 2),
        new("8 rows", _ => 8),
        new("About 3 to 60 rows", random => (int)Math.Ceiling(LogNormal.Sample(random, 2.5, 0.8))),
        new("40 rows, both classes in each subject", _ => 40) { Spread = 0.3, HasBoth = true },
        new("8 rows, a quarter of the subjects in one class", _ => 8) { OneIn = 4 },
        new("100 rows, both classes, 95-98% right", _ => 100) { Spread = 0.5, HasBoth = true, Least = 0.95, Most = 0.98 },
    ];

    public static int Run()
    {
        Console.WriteLine($"Percent of {Studies} studies, with {string.Join(", ", Sizes)} subjects.");
        PrintRow(["Design", .. Metric.All.Select(metric => metric.Heading), "Matthews", "False differences"]);
        foreach (var design in Designs)
        {
            var shares = Sizes.AsParallel().AsOrdered().Select(subjects => Measure(design, subjects)).ToList();
            PrintRow([design.Name, .. shares[0].Select((_, i) => string.Join(", ", shares.Select(own => Text(own[i]))))]);
        }

        return 0;

        static string Text(double percent) => FormattableString.Invariant($"{percent:0.0}");

        static void PrintRow(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private static double[] Measure(Design design, int subjects)
    {
        var (random, hits) = (new Random(subjects), new double[Metric.All.Count + 2]);
        for (var study = 0; study < Studies; study++)
        {
            var accuracy = design.Least + (design.Most - design.Least) * random.NextDouble();
            int[] owners = [.. Enumerable.Range(0, subjects).SelectMany(one => Enumerable.Repeat(one, design.Rows(random)))];
            var (rows, other) = (Simulate(design, owners, accuracy, random), Simulate(design, owners, accuracy, random));
            var (score, truth) = (Score.WithIntervals(rows), TruthOf(design, accuracy));
            var difference = PairedDifference.Of(
                Influence.Of(rows, Metric.BalancedAccuracy)!, Influence.Of(other, Metric.BalancedAccuracy)!);
            bool[] outcomes =
            [
                .. Metric.All.Select(metric => Holds(metric.IntervalOf(score), metric.Of(truth))),
                Holds(score.Intervals!.Matthews, truth.Confusion.Matthews()),
                difference.P < PairedDifference.Level,
            ];
            hits = [.. hits.Zip(outcomes, (sum, hit) => sum + (hit ? 100.0 / Studies : 0))];
        }

        return hits;

        static bool Holds(Interval? interval, double? truth) => interval?.Low <= truth && truth <= interval.High;
    }

    private static Score TruthOf(Design design, double accuracy)
    {
        const int Rows = 10_000_000;
        var (first, second) = (Rows - Rows / design.OneIn, Rows / design.OneIn);
        var (right, wrong) = (accuracy, 1 - accuracy);
        return new(
            new(2, [(int)(first * right), (int)(first * wrong), (int)(second * wrong), (int)(second * right)]),
            Normal.CDF(0, 1, Math.Sqrt(2) * Normal.InvCDF(0, 1, accuracy)),
            Subjects: 0);
    }

    private static ScoredRows Simulate(Design design, int[] owners, double accuracy, Random random)
    {
        var mean = Normal.InvCDF(0, 1, accuracy) * Math.Sqrt(1 + design.Spread * design.Spread);
        double[] skills = [.. Normal.Samples(random, mean, design.Spread).Take(owners[^1] + 1)];
        int[] labels = [.. owners.Select((subject, row) => (design.HasBoth ? row : subject) % design.OneIn == 0 ? 1 : 0)];
        var scores = new Matrix(owners.Length, 2);
        for (var row = 0; row < owners.Length; row++)
        {
            var margin = Normal.Sample(random, skills[owners[row]], 1);
            (scores.Row(row)[labels[row]], scores.Row(row)[1 - labels[row]]) = (margin, -margin);
        }

        return new(labels, owners, scores);
    }

    private sealed record Design(string Name, Func<Random, int> Rows)
    {
        /// <summary>The deviation between subjects.</summary>
        public double Spread { get; init; } = 1;

        public bool HasBoth { get; init; }

        /// <summary>One in so many is of the second class.</summary>
        public int OneIn { get; init; } = 2;

        /// <summary>Each study's true accuracy is drawn from this up to <see cref="Most"/>.</summary>
        public double Least { get; init; } = 0.55;

        public double Most { get; init; } = 0.9;
    }
}
