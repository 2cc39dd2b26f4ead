using Biosweep.Learning.Models.Templates;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;
using static Biosweep.Wording;

namespace Biosweep.Reports.Figures;

/// <summary>Each class's family of templates, and the rows of its largest cluster under their template.</summary>
internal static class TemplateFigures
{
    private const int MostClasses = 12;
    private const int MostCurves = 40;
    private const int MostPoints = 30_000;

    public static IEnumerable<Figure> Of(FinishedExperiment experiment, TemplateFit fit)
    {
        var (classes, noun) = (experiment.Plan.Classes, experiment.Submission.Study.Rows.Noun);
        var isShape = fit.Trial.Trial.Features == "shape"
            && experiment.Submission.Study is { Normalise: null, Data: [{ Channels.Count: 1 }, ..] };
        var clock = isShape ? BeatClock.Of(experiment) : BeatClock.Features;
        var families = fit.Templates.GroupBy(template => template.Class).Take(MostClasses)
            .Select(family => family.OrderByDescending(template => template.Members.Length).ToList()).ToList();
        if (families.Count == 0)
        {
            yield break;
        }

        var slices = Math.Min(fit.Columns.Count, 128);
        var curves = Math.Clamp(MostPoints / (families.Count * Math.Min(fit.Columns.Count, 2 * slices)), 3, MostCurves);
        var columns = families.Count is 2 or 4 ? 2 : 3;
        var source = $"Trial #{fit.Trial.Number} ({fit.Trial.Title}), fitted on the training rows of the split "
            + $"that tests on {fit.Split}"
            + (fit.Thinned ? $", thinned evenly to at most {Count(TemplateFit.MostRowsOfClass, noun)} of a class." : ".");

        yield return Figure.Of(
            "template-families",
            "Template families",
            $"{source} Of a family with more than {curves} templates, those of the largest clusters are drawn.",
            Grid(
                family => [.. family.Take(curves).Select(template => Curve(template.Shape))],
                family => Count(family.Count, "template"),
                false));
        yield return Figure.Of(
            "template-cluster",
            $"A cluster's {noun}s under its template",
            $"The largest cluster of each class, with at most {curves} of its {noun}s. {source}",
            Grid(
                family => [.. Thinning.Evenly(family[0].Members, curves).Select(row => Curve(fit.Rows.Row(row)))],
                family => $"Cluster of {Count(family[0].Members.Length, noun)}",
                true));

        List<DataPoint> Curve(ReadOnlySpan<double> values) => Trace.Extremes(values, slices, i => clock.At(fit.Columns[i]));

        PanelGrid Grid(
            Func<List<Template>, List<DataPoint>[]> curvesOf, Func<List<Template>, string> subtitle, bool underTemplate)
        {
            var drawn = families.ConvertAll(family => curvesOf(family));
            var x = Scale.Around(clock.Title, [clock.At(fit.Columns[0]), clock.At(fit.Columns[^1])], room: 0);
            var y = Scale.Around(
                isShape ? BeatClock.Amplitude : "Normalised value",
                drawn.SelectMany(own => own)
                    .Concat(families.Select(family => Curve(family[0].Shape)))
                    .SelectMany(own => own)
                    .Select(point => point.Y));
            var panels = families.Select((family, i) =>
            {
                var panel = new Panel(classes[family[0].Class], x, y) { Subtitle = subtitle(family) };
                var pen = Palette.OfClass(family[0].Class);
                Pen line = drawn[i].Length > 12 || underTemplate ? new(pen.Tint(0.6), Width: 0.7) : new(pen.Colour, Width: 1.1);
                Array.ForEach(drawn[i], curve => panel.Line(curve, line));
                return underTemplate ? panel.Line(Curve(family[0].Shape), Palette.Fit) : panel;
            });
            return new([.. panels], columns, 160) { Keys = underTemplate ? [new("Template", Palette.Fit)] : [] };
        }
    }
}
