using Biosweep.Signals.Beats;

namespace Biosweep.Tests.Signals.Beats;

public class DifficultEcgTests
{
    [Theory]
    [InlineData("tall T")]
    [InlineData("second-degree block")]
    [InlineData("complete block")]
    [InlineData("atrial pacing")]
    [InlineData("ventricular pacing")]
    [InlineData("dual pacing")]
    [InlineData("pacing without capture")]
    [InlineData("noise")]
    [InlineData("low and wide")]
    [InlineData("bigeminy")]
    [InlineData("ventricular run")]
    [InlineData("rat", 0.01)]
    [InlineData("mouse", 0.01)]
    public void No_more_than_two_beats_are_missed_or_extra(string kind, double tolerance = 0.05)
    {
        // More seeds give the figures in docs/beats.md.
        var seeds = int.TryParse(Environment.GetEnvironmentVariable("BIOSWEEP_ECG_SEEDS"), out var count) ? count : 12;

        int[] failed = [.. Enumerable.Range(0, seeds).Where(seed => Errors(new(kind, seed), tolerance) > 2)];

        Assert.True(failed.Length == 0, $"{failed.Length} of {seeds} seeds failed: {string.Join(' ', failed)}.");
    }

    private static int Errors(DifficultEcg ecg, double tolerance)
    {
        List<double> found = [.. BeatDetector.Detect(ecg.Signal, ecg.Rate).Select(sample => sample / ecg.Rate)];
        return Unmatched(ecg.Beats, found) + Unmatched(found, ecg.Beats);

        int Unmatched(List<double> these, List<double> those) =>
            these.Count(a => !those.Exists(b => Math.Abs(a - b) <= tolerance));
    }
}
