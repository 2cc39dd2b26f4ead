using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Reports;
using Biosweep.Studies.Results;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Results)]
internal sealed class TrialsPage(ExperimentActions experiments, ResultActions results) : ExperimentPage(experiments, results)
{
    public TablePage Trials()
    {
        var table = new Table<TrialResults>("trials", "Trials")
            .Number("Trial", one => one.Number, href: one => one.Scores is null ? null : To("/downloads", ("trial", one.Number)))
            .Text("Model", one => one.Trial.Model)
            .Text("Features", one => one.Trial.Features)
            .Text("Parameters", one => TrialSettings.Text(one.Trial));
        foreach (var metric in Scores.Metric.BeforeOthers())
        {
            table.Number(
                metric.Heading,
                one => one.Scores is null ? null : metric.Of(one.Scores.Pooled),
                one => metric.Text(one.Scores?.Pooled));
        }

        return table
            .Text("Standing", StandingOf, style: one => one.Scores is null ? null : one.TiesWithBest ? "busy" : "plain")
            .Show([.. Scores.Ranking, .. Scores.Trials.Where(one => one.Scores is null)], Request);
    }

    private string StandingOf(TrialResults trial) => trial.Failure is { } failure ? $"failed on {failure}"
        : !Scores.BestIsOptimistic ? "only"
        : trial.Number == Scores.Best!.Number ? "best (optimistic)"
        : trial.TiesWithBest ? "tie" : "worse";
}
