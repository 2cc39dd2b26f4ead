using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Figures;

/// <summary>The features that the trees split on, for the best trial of each choice of features that tells.</summary>
internal static class ImportanceFigure
{
    private const int MostTrials = 6;
    private const int MostFeatures = 15;

    /// <summary>None if no model of the study gives importance.</summary>
    public static IEnumerable<Figure> Of(TaskResults task, string titleEnd)
    {
        var trials = task.Ranking.Where(trial => trial.Importance.Count > 0)
            .DistinctBy(trial => trial.Trial.Features)
            .Take(MostTrials)
            .ToList();
        if (trials.Count > 0)
        {
            var bars = Math.Min(MostFeatures, trials.Max(trial => trial.Importance.Count));
            yield return Figure.Of(
                "importance",
                $"Feature importance{titleEnd}",
                "Each feature's share of the decrease in impurity, as a mean over the splits, in the best tree model on each "
                + $"choice of features; at most {MostFeatures} are shown. Features that are correlated share their importance.",
                new PanelGrid([.. trials.Select(trial => Draw(trial, bars))], Math.Min(2, trials.Count), 15 * bars));
        }
    }

    private static Panel Draw(TrialResults trial, int bars)
    {
        var features = trial.Importance.Take(bars).ToList();
        var names = Scale.Names("", [.. features.Select(feature => feature.Feature)]) with { Max = bars - 0.5 };
        var panel = new Panel(
            $"{trial.Trial.Model} on {trial.Trial.Features}",
            new("Importance (%)", 0, Math.Max(1, 105 * features[0].Share)),
            names)
        {
            Subtitle = $"Trial #{trial.Number}{(TrialSettings.Text(trial.Trial) is [_, ..] settings ? $": {settings}" : "")}",
        };
        for (var i = 0; i < features.Count; i++)
        {
            panel.Rectangle(0, i - 0.35, 100 * features[i].Share, i + 0.35, Palette.Heat);
        }

        return panel;
    }
}
