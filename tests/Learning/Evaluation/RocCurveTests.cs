using Biosweep.Learning;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Tests.Learning.Evaluation;

public sealed class RocCurveTests
{
    private const int Rows = 600, Subjects = 7;

    private static readonly Dictionary<string, Func<Random, double>> Scores = new()
    {
        ["even"] = random => random.NextDouble(),
        ["crowded at the ends"] = random => 1 / (1 + Math.Exp(400 * (random.NextDouble() - 0.5))),
        ["tied"] = random => random.Next(5) / 4.0,
        ["constant"] = _ => 0.5,
        ["of any size"] = random => (random.Next(3) - 1) * Math.Pow(10, random.Next(-300, 300)),
        ["with missed rows"] = random => random.Next(4) == 0 ? ConfusionMatrix.NoScore : random.Next(50) / 50.0,
    };

    public static TheoryData<string> Kinds => [.. Scores.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Areas_and_wins_are_those_of_comparing_every_pair(string kind)
    {
        var random = new Random(1);
        var all = Enumerable.Range(0, Rows).ToArray();
        var (labels, subjects) = (Array.ConvertAll(all, _ => random.Next(5) / 4), Array.ConvertAll(all, row => row % Subjects));
        var scores = new Matrix(Rows, 2, [.. Enumerable.Range(0, 2 * Rows).Select(_ => Scores[kind](random))]);
        foreach (var label in (int[])[0, 1])
        {
            var (inside, wins) = (Array.FindAll(all, row => labels[row] == label), new long[2 * Subjects]);
            foreach (var (own, other) in inside.SelectMany(_ => all.Except(inside), (own, other) => (own, other)))
            {
                var halves = 1 + scores[own, label].CompareTo(scores[other, label]);
                wins[2 * subjects[own]] += halves;
                wins[(2 * subjects[other]) + 1] += halves;
            }

            var curve = RocCurve.Of(new(labels, subjects, scores), label)!;

            Assert.Equal(wins, curve.WinsBySubject(all[..Subjects], Subjects));
            Assert.Equal(wins.Sum() / (4.0 * inside.Length * (Rows - inside.Length)), curve.Area);
            Assert.Equal(inside.Average(row => Precision(scores[row, label])), curve.AveragePrecision(), 1e-12);

            double Precision(double least) => least == ConfusionMatrix.NoScore ? 0
                : (double)inside.Count(row => scores[row, label] >= least) / all.Count(row => scores[row, label] >= least);
        }
    }
}
