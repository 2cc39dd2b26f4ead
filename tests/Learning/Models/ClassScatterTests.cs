using Biosweep.Learning.Models;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class ClassScatterTests
{
    [Theory, InlineData(1), InlineData(7), InlineData(500)]
    public void A_fit_from_the_sum_of_any_parts_equals_one_on_their_rows(int partRows)
    {
        // One class has no row, one column is constant, and another lies far from 0.
        var (training, test) = (Blobs([120, 0, 30, 3], columns: 11, gap: 1), Noise(40, 11, seed: 2));
        foreach (var rows in new[] { training.Rows, test })
        {
            for (var row = 0; row < rows.Rows; row++)
            {
                (rows.Row(row)[4], rows.Row(row)[5]) = (0.1, 1e5 + rows[row, 5]);
            }
        }

        var lda = ModelCatalogue.Find("lda")!;
        GridPoint[] grid = [Point("shrinkage=0"), Point("shrinkage=0.3 weights=balanced")];
        var parts = Enumerable.Range(0, training.Rows.Rows).Chunk(partRows)
            .Select(rows => ClassScatter.Of(training.TakeRows(rows)));

        var summed = ((IScatterModel)lda).Sweep(ClassScatter.Sum([.. parts]), test, grid, new());

        Assert.Equal(
            lda.Sweep(training, test, grid, new()).SelectMany(one => one.Scores.Values.ToArray()),
            summed.SelectMany(one => one.Scores.Values.ToArray()),
            (a, b) => Math.Abs(a - b) < 1e-8);
    }
}
