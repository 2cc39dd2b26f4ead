using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using OxyPlot;

namespace Biosweep.Reports.Figures;

/// <summary>
/// Accuracy, and each class's sensitivity and precision, against each key of the signal and each parameter that was swept.
/// </summary>
internal static class ParameterFigures
{
    private const int MostLines = 6;

    public static IEnumerable<Figure> Of(ExperimentResults results, int task)
    {
        var ranking = results.Tasks[task].Ranking;
        SweptKey[] signal = [.. SweptKey.OfSignal(results)];
        var ofSignal = signal.Select(key => (Model: default(string), Key: key));
        var ofModels = from model in ranking.OrderBy(trial => trial.Number).Select(trial => trial.Trial.Model).Distinct()
                       from key in SweptKey.OfModel(model)
                       select (Model: (string?)model, Key: key);
        return from swept in ofSignal.Concat(ofModels)
               let trials = ranking.Where(trial => (swept.Model ?? trial.Trial.Model) == trial.Trial.Model)
               let lines = LinesOf([.. trials], swept.Key, signal)
               where lines.Count > 0
               select Draw(results, task, swept.Model, swept.Key, lines);
    }

    // A line joins trials that differ in this key alone. The line with the best trial comes first.
    private static List<Line> LinesOf(List<TrialResults> ranked, SweptKey key, SweptKey[] signal)
    {
        var others = ranked.GroupBy(trial => trial.Trial.Model).ToDictionary(
            trials => trials.Key,
            trials => signal.Concat(SweptKey.OfModel(trials.Key))
                .Where(other => other.Name != key.Name && trials.DistinctBy(other.TextOf).Count() > 1).ToList());
        var severalSets = ranked.DistinctBy(trial => trial.Trial.Features).Count() > 1;
        List<Line> lines =
        [
            .. ranked.GroupBy(Label)
                .Select(line => new Line(line.Key, [.. line.DistinctBy(key.TextOf)]))
                .Where(line => line.Trials.Count > 1),
        ];

        // No line reaches every value where each value has settings of its own, as the methods of templates have.
        List<TrialResults> best = [.. ranked.Where(trial => key.TextOf(trial) is not null).DistinctBy(key.TextOf)];
        return best.Count < 2 || lines.Exists(line => line.Trials.Count >= best.Count)
            ? lines
            : [new($"the best trial of each {key.Name}", best), .. lines.Where(line => line.Label.Length > 0)];

        string Label(TrialResults trial) => string.Join(
            ", ",
            others[trial.Trial.Model].Select(other => other.At(trial.Trial)?.ToString())
                .Prepend(severalSets ? trial.Trial.Features : null)
                .Prepend(others.Count > 1 ? trial.Trial.Model : null)
                .OfType<string>());
    }

    private static Figure Draw(ExperimentResults results, int index, string? model, SweptKey key, List<Line> all)
    {
        var (task, lines) = (results.Tasks[index], all.Take(MostLines).ToList());
        var (x, placeOf) = key.Axis([.. lines.SelectMany(line => line.Trials).OrderBy(trial => trial.Number)]);
        Pen[] pens = [.. results.Experiment.Plan.Tasks[index].Classes.Select(Palette.OfClass)];
        var second = task.Metric == Metric.Accuracy ? Metric.BalancedAccuracy : task.Metric;
        var some = all.Count > MostLines ? $" (the best {MostLines} of {all.Count})" : "";
        var held = lines[0].Label.Length > 0 ? $", with {lines[0].Label}" : "";
        return Figure.Of(
            $"parameter-{model ?? "signal"}-{key.Name}",
            $"Scores{(model is null ? "" : $" of {model}")} against {key.Name}"
                + (index == 0 ? "" : $", for {Prose.NameOf(task)}"),
            (lines.Count == 1 ? $"Above: all the classes together{held}. Below: each class. "
                : $"Above: a line for each choice of the other settings{some}. "
                    + $"Below: each class on the first of those lines{held}. ")
            + Prose.OwnScores(results),
            Row(
                [.. lines.Select((line, i) => new Key(line.Label.Length > 0 ? line.Label : "defaults", Palette.Other(i)))],
                ("Accuracy (%)", i => Points(lines[i], Metric.Accuracy.Of)),
                ($"{second.Heading} (%)", i => Points(lines[i], second.Of))),
            Row(
                [.. task.Classes.Select((name, label) => new Key(name, pens[label]))],
                ("Sensitivity (%)", label => Points(lines[0], score => score.Confusion.Sensitivity(label))),
                ("Precision (%)", label => Points(lines[0], score => score.Confusion.Precision(label)))));

        // A ratio with nothing under it leaves a gap in its line.
        List<DataPoint> Points(Line line, Func<Score, double?> valueOf) =>
        [
            .. line.Trials.Where(trial => !double.IsNaN(placeOf(trial))).OrderBy(placeOf)
                .Select(trial => new DataPoint(placeOf(trial), 100 * valueOf(trial.Scores!.Pooled) ?? double.NaN)),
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

    private sealed record Line(string Label, List<TrialResults> Trials);
}
