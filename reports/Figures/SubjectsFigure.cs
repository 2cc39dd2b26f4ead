using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>The subjects in order of their scores, over the mean and its spread.</summary>
internal static class SubjectsFigure
{
    private const int MostNames = 48;
    private const int MostMarks = 600;

    public static Figure Of(SubjectScores scores, Func<SubjectScore, string> nameOf, string titleEnd, string standing)
    {
        List<SubjectScore> ranked = [.. scores.Subjects.OrderBy(subject => subject.BalancedAccuracy)];
        var named = ranked.Count <= MostNames;
        var x = named ? Scale.Names("Subject", ranked.ConvertAll(subject => nameOf(subject)))
            : new("Subject (rank)", 0, ranked.Count + 1);
        var (mean, deviation) = (100 * scores.Mean, 100 * scores.Deviation ?? 0);
        var (low, high) = (Math.Max(mean - deviation, 0), Math.Min(mean + deviation, 100));
        DataPoint[] marks = [.. ranked.Select((subject, i) => new DataPoint(named ? i : i + 1, 100 * subject.BalancedAccuracy))];
        var y = Scale.Percents("Balanced accuracy (%)", [low, high, marks[0].Y, marks[^1].Y]);
        var (pen, spread) = (Palette.Other(0) with { Dash = LineStyle.None }, new Pen(Palette.Muted));
        var panel = new Panel("", x, y)
            .Rectangle(x.Min, low, x.Max, high, spread.Tint(0.14))
            .Segment(x.Min, mean, x.Max, mean, Palette.Guide)
            .Marks([.. Thinning.Evenly(marks[..^1], MostMarks), marks[^1]], pen, named ? 4 : 2);
        return Figure.Of(
            "subjects",
            $"Results by subject{titleEnd}",
            $"Each subject's test rows, for {standing}. A subject's balanced accuracy is over the classes that they have.",
            new PanelGrid([panel], 1, 180)
            {
                Keys =
                [
                    new("Subject", pen),
                    new($"Mean, {NumberText.Percent(scores.Mean)}", Palette.Guide),
                    new($"One standard deviation, {Prose.Points(deviation / 100)}", spread, Filled: true),
                ],
            });
    }
}
