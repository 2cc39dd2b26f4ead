using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>Accuracy, and each class's sensitivity and precision, against each parameter that was swept.</summary>
internal static class ParameterFigures
{
    private const int MostLines = 6;
    private const int MostWords = 12;

    public static IEnumerable<Figure> Of(ExperimentResults results, int task)
    {
        var scored = results.Tasks[task].Trials.Where(trial => trial.Scores is not null);
        foreach (var trials in scored.GroupBy(trial => trial.Trial.Model))
        {
            foreach (var parameter in ModelCatalogue.Find(trials.Key)?.Parameters ?? [])
            {
                if (LinesOf([.. trials], parameter, results.Tasks[task].Ranking) is { Count: > 0 } lines)
                {
                    yield return Draw(results, task, trials.Key, parameter, lines);
                }
            }
        }
    }

    // A line joins trials that differ in this parameter alone. The line with the best trial comes first.
    private static List<Line> LinesOf(List<TrialResults> trials, Parameter parameter, IReadOnlyList<TrialResults> ranking)
    {
        var model = ModelCatalogue.Find(trials[0].Trial.Model)!;
        var others = model.Parameters
            .Where(other => other != parameter && trials.DistinctBy(trial => Value(other, trial)).Count() > 1).ToList();
        var severalSets = trials.DistinctBy(trial => trial.Trial.Features).Count() > 1;
        var ranked = ranking.Intersect(trials).ToList();
        List<Line> lines =
        [
            .. ranked.GroupBy(Label)
                .Select(line => new Line(line.Key, [.. line.DistinctBy(trial => Value(parameter, trial))]))
                .Where(line => line.Trials.Count > 1),
        ];

        // No line reaches every value where each value has settings of its own, as the methods of templates have.
        List<TrialResults> best =
        [
            .. ranked.Where(trial => Value(parameter, trial) is not null).DistinctBy(trial => Value(parameter, trial)),
        ];
        return best.Count < 2 || lines.Exists(line => line.Trials.Count >= best.Count)
            ? lines
            : [new($"the best trial of each {parameter.Name}", best), .. lines.Where(line => line.Label.Length > 0)];

        string Label(TrialResults trial) => string.Join(
            ", ",
            others.Select(other => other.At(trial.Trial.Point)?.ToString())
                .Prepend(severalSets ? trial.Trial.Features : null)
                .OfType<string>());
    }

    private static Figure Draw(ExperimentResults results, int index, string model, Parameter parameter, List<Line> all)
    {
        var (task, lines) = (results.Tasks[index], all.Take(MostLines).ToList());
        var (x, placeOf) = Axis(parameter, [.. lines.SelectMany(line => line.Trials).OrderBy(trial => trial.Number)]);
        Pen[] pens = [.. results.Experiment.Plan.Tasks[index].Classes.Select(Palette.OfClass)];
        var some = all.Count > MostLines ? $" (the best {MostLines} of {all.Count})" : "";
        var held = lines[0].Label.Length > 0 ? $", with {lines[0].Label}" : "";
        return Figure.Of(
            $"parameter-{model}-{parameter.Name}",
            $"Scores of {model} against {parameter.Name}{(index == 0 ? "" : $", for {Prose.NameOf(task)}")}",
            (lines.Count == 1 ? $"Above: all the classes together{held}. Below: each class. "
                : $"Above: a line for each choice of the other settings{some}. "
                    + $"Below: each class on the first of those lines{held}. ")
            + Prose.OwnScores(results),
            Row(
                [.. lines.Select((line, i) => new Key(line.Label.Length > 0 ? line.Label : "defaults", Palette.Other(i)))],
                ("Accuracy (%)", i => Points(lines[i], matrix => matrix.Accuracy)),
                ("Balanced accuracy (%)", i => Points(lines[i], matrix => matrix.BalancedAccuracy))),
            Row(
                [.. task.Classes.Select((name, label) => new Key(name, pens[label]))],
                ("Sensitivity (%)", label => Points(lines[0], matrix => matrix.Sensitivity(label))),
                ("Precision (%)", label => Points(lines[0], matrix => matrix.Precision(label)))));

        // A ratio with nothing under it leaves a gap in its line.
        List<DataPoint> Points(Line line, Func<ConfusionMatrix, double?> metric) =>
        [
            .. line.Trials.Where(trial => !double.IsNaN(placeOf(trial))).OrderBy(placeOf)
                .Select(trial => new DataPoint(placeOf(trial), 100 * metric(trial.Scores!.Pooled.Confusion) ?? double.NaN)),
        ];

        // The panels of a row share their scale, so that heights can be compared.
        PanelGrid Row(Key[] keys, params (string Title, Func<int, List<DataPoint>> Series)[] metrics)
        {
            var y = Scale.Percents(
                "", metrics.SelectMany(metric => keys.SelectMany((_, i) => metric.Series(i))).Select(point => point.Y));
            var panels = Array.ConvertAll(metrics, metric => new Panel("", x, y with { Title = metric.Title }));
            for (var i = 0; i < keys.Length; i++)
            {
                foreach (var (panel, metric) in panels.Zip(metrics))
                {
                    panel.Line(metric.Series(i), keys[i].Pen);
                }
            }

            return new(panels, 2, 135) { Keys = keys.Length > 1 ? keys : [] };
        }
    }

    private static (Scale Scale, Func<TrialResults, double> PlaceOf) Axis(Parameter parameter, List<TrialResults> trials)
    {
        var title = parameter.Name switch
        {
            "k" => "k (neighbours)",
            "spread" => "spread (standard deviations)",
            "cluster_size" => "cluster_size (rows for each template)",
            "hidden" => "hidden (units)",
            "min_leaf" => "min_leaf (rows)",
            var name => name,
        };
        if (trials.Exists(trial => parameter.At(trial.Trial.Point)?.Number is null))
        {
            List<string> words = [.. trials.Select(Word).Distinct().Take(MostWords)];
            return (Scale.Names(title, words), trial => words.IndexOf(Word(trial)) is >= 0 and var place ? place : double.NaN);
        }

        double[] values = [.. trials.Select(Number).Distinct().Order()];
        var logarithmic = values[0] > 0 && values[^1] >= 10 * values[0] && values[values.Length / 2] < values[^1] / 2.2;
        var scale = Scale.Around(logarithmic ? $"{title}, log scale" : title, values.Select(Place), room: 0.06);
        Tick[] ticks = [.. values.Select(value => new Tick(Place(value), Lettering.Number(value)))];
        return (scale with { Ticks = ticks }, trial => Place(Number(trial)));

        string Word(TrialResults trial) => Value(parameter, trial) ?? "not set";

        double Number(TrialResults trial) => parameter.NumberAt(trial.Trial.Point);

        double Place(double value) => logarithmic ? Math.Log10(value) : value;
    }

    private static string? Value(Parameter parameter, TrialResults trial) => parameter.At(trial.Trial.Point)?.Text;

    private sealed record Line(string Label, List<TrialResults> Trials);
}
