using Biosweep.Learning;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Evidence;

public class PermutationTests(ITestOutputHelper output)
{
    private static readonly Bench People = Bench.Of(12, rows: 4).With(study => study with
    {
        Classes = [new("healthy", ["healthy"]), new("pain", ["pain"])],
        Models = [Bench.Grid("knn", "k", 1, 5)],
        Split = new() { By = "subject", Folds = 3 },
    });

    /// <summary>Three people, each with two recordings of each class in each of two sessions.</summary>
    private static readonly Bench Wearers = (People with { Specimens = Bench.Of(24, rows: 4).Specimens })
        .Each((one, i) => one with { Subject = $"p{i / 8}", Columns = new() { ["session"] = $"{i / 4 % 2}" } })
        .With(study => study with { Split = new() { Per = Column.Subject, By = "session" } });

    [Theory, InlineData(false), InlineData(true)]
    public void With_no_effect_p_is_uniform(bool withinSubjects)
    {
        const int Studies = 200, Permutations = 19;
        var (random, (submission, plan)) = (new Random(1), Planned(withinSubjects ? Wearers : People));
        var p = Enumerable.Range(0, Studies).Select(seed =>
        {
            // A recording's rows lie close together, which shuffling single rows would take for an effect.
            double[] centres = [.. submission.Recordings.Select(_ => 3 * random.NextDouble())];
            var table = new Matrix(
                plan.Rows.Length, 1, [.. plan.Rows.Select(row => centres[row.Recording] + random.NextDouble())]);
            var shuffle = new LabelShuffle(submission with { Study = submission.Study with { Seed = seed } }, plan, 0);
            var scores = Enumerable.Range(0, Permutations).Select(i => (double?)Headline(submission, shuffle.Apply(i), table));
            return new Chance(Headline(submission, plan, table), [.. scores], "").P;
        }).ToList();

        double[] levels = [0.05, 0.25, 0.5, 0.75];
        var shares = Array.ConvertAll(levels, level => p.Count(one => one <= level + 1e-9) / (double)Studies);
        output.WriteLine(
            string.Join(", ", levels.Zip(shares, (level, share) => FormattableString.Invariant($"{share} of p ≤ {level}"))));
        Assert.All(
            levels.Zip(shares),
            one => Assert.Equal(one.First, one.Second, 3 * Math.Sqrt(one.First * (1 - one.First) / Studies)));
    }

    [Fact]
    public void Whole_subjects_trade_classes_within_the_values_of_the_splits_column()
    {
        var (submission, plan) = Planned(People
            .Each((one, i) => one with { Site = i is 0 or 1 or 2 or 4 ? "east" : "west" })
            .With(study => study with { Split = new() { By = "site" } }));
        var shuffle = new LabelShuffle(submission, plan, 0);

        var shuffles = Enumerable.Range(0, 20).Select(i => shuffle.Apply(i).Rows).ToList();

        Assert.Equal("among the subjects of each site", shuffle.Description);
        Assert.InRange(shuffles.DistinctBy(rows => string.Concat(rows.Select(row => row.Class))).Count(), 15, 20);
        Assert.All(shuffles, rows => Assert.Equal(12, rows.DistinctBy(row => (row.Recording, row.Class)).Count()));
        Assert.All(shuffles, rows => Assert.Equal(4, rows.Where(row => row.Recording is 0 or 1 or 2 or 4).Sum(row => row.Class)));
    }

    [Fact]
    public void A_wearers_recordings_trade_classes_within_their_session()
    {
        var (submission, plan) = Planned(Wearers);
        var shuffle = new LabelShuffle(submission, plan, 0);

        var rows = shuffle.Apply(0).Rows;

        Assert.Equal("among the recordings of each subject and session", shuffle.Description);
        Assert.NotEqual(plan.Rows, rows);
        Assert.All(rows.Chunk(16), session => Assert.Equal(8, session.Sum(row => row.Class)));
    }

    [Fact]
    public void The_labels_of_a_recordings_beats_keep_their_runs()
    {
        var (submission, plan) = Planned(People);
        plan = plan with { Rows = [.. plan.Rows.Select((row, i) => row with { Class = i % 4 / 2 })] };

        var rows = new LabelShuffle(submission, plan, 0).Apply(0).Rows;

        Assert.Equal(
            ["0011", "0110", "1001", "1100"],
            rows.Chunk(4).Select(beats => string.Concat(beats.Select(beat => beat.Class))).Distinct().Order());
    }

    [Fact]
    public void A_permutation_that_ties_or_fails_counts_against_the_result() =>
        Assert.Equal(3 / 5.0, new Chance(0.1 + 0.2, [0.3, null, 0.2, 0.1], "").P);

    private static (Submission Submission, SweepPlan Plan) Planned(Bench bench)
    {
        var (submission, plan, _, _, _) = bench.Run();
        return (submission, plan with { Tasks = TaskPlanner.Plan(bench.Study, submission.Recordings, [plan.Rows]).Tasks[0] });
    }

    private static double Headline(Submission submission, SweepPlan plan, Matrix table) => new WholeProcedure(
        submission.Study,
        new(submission, plan, (_, _) => throw new InvalidOperationException("The group brings its table.")),
        task: 0,
        [new([0, 1], [ValueTable.Of(table)])],
        Workers.Serial).Run();
}
