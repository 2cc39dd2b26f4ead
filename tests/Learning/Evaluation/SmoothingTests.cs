using Biosweep.Learning.Evaluation;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Evaluation;

public sealed class SmoothingTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(int.MaxValue)]
    public void Each_row_takes_the_vote_of_the_last_rows_of_its_run(int length)
    {
        var scores = Noise(90, 3, seed: 1).Select(value => (value + 3) / 6);
        int[] runs = [.. Enumerable.Range(0, 90).Select(row => row < 3 ? 7 : row / 13 % 3)];

        var smoothed = Smoothing.Vote(scores, runs, length);

        Assert.All(runs, (run, row) =>
        {
            var voters = Enumerable.Range(0, row + 1).Where(other => runs[other] == run).TakeLast(length).ToList();
            var votes = voters.ConvertAll(voter => scores.Winner(voter));
            var winner = Enumerable.Range(0, 3).MaxBy(label => (votes.Count(vote => vote == label), votes.LastIndexOf(label)));
            Assert.Equal(winner, smoothed.Winner(row));
            AssertClose(
                Enumerable.Range(0, 3).Select(label => (votes.Count(vote => vote == label) + (label == winner ? 0.5 : 0)
                    + voters.Average(voter => scores[voter, label]) / 4) / (voters.Count + 0.75)),
                smoothed.Row(row).ToArray());
        });
    }

    [Fact]
    public void Tiny_scores_still_rank_after_large_ones_have_left_the_window()
    {
        var smoothed = Smoothing.Vote(Rows([0.1, 0.9], [1, 3e-40], [1, 2e-40], [1, 1e-40], [1, 0], [1, 0]), new int[6], 2);

        Assert.True(smoothed[2, 1] > smoothed[3, 1] && smoothed[3, 1] > smoothed[4, 1]);
        Assert.Equal([1, 0], smoothed.Row(5).ToArray());
    }
}
