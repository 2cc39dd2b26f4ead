using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Tests.Learning.Steps;

public sealed class ImputerTests
{
    [Fact]
    public void A_blank_takes_the_mean_of_the_training_rows_whatever_the_test_rows_hold()
    {
        var (filled, blank) = (Scores(4, new()), Scores(double.NaN, new() { FillsBlanks = true }));

        Assert.Equal(filled, blank);
        Assert.Throws<ArgumentException>(() => Scores(double.NaN, new()));

        static double[] Scores(double gap, FitOptions options) => ModelCatalogue.Find("lda")!.Sweep(
            new(new(5, 1, [1, 2, gap, 6, 7]), (int[])[0, 0, 0, 1, 1], ["a", "b"]), new Matrix(2, 1, [gap, 100]), [new([])],
            options)[0]
            .Scores.Values.ToArray();
    }
}
