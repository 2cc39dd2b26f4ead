using Biosweep.Application.Comparing;
using Biosweep.Application.Experiments;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Studies.Comparing;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Results)]
internal sealed class ComparePage(ExperimentActions experiments, ResultActions results) : ShellPage
{
    [FromQuery(Name = "id")]
    public string[] Ids { get; set; } = [];

    /// <summary>One that is ticked to begin with.</summary>
    [FromQuery]
    public string? With { get; set; }

    [FromQuery]
    public string? Metric { get; set; }

    public IReadOnlyList<ExperimentStatus> Finished { get; private set; } = [];

    public Comparison? Comparison { get; private set; }

    public IEnumerable<TablePage> TablesOf(Comparison comparison)
    {
        var metric = comparison.Measure;
        yield return new Table<ComparedResult>("results", $"On {Wording.Count(comparison.Subjects, "shared subject")}")
            .Text(
                Ids.Length > 1 ? "Experiment" : "Features",
                one => one.Name,
                one => Ids.Length > 1 ? Links.Experiment(one.Name) : null)
            .Text("Study", one => string.Join(", ", [one.Study, .. one.Labels]))
            .Number("Rows", one => one.Rows)
            .Number(metric.Heading, one => one.Score, one => metric.Text(one.Score))
            .Number("95% interval", one => one.Interval?.Low, one => metric.RangeText(one.Interval))
            .Show(comparison.Results, Request);
        yield return new Table<ComparedPair>("differences", "Paired differences")
            .Text("Comparison", pair => pair.Title)
            .Number(metric.IsArea ? "AUC" : "Points", pair => pair.Difference, pair => metric.Signed(pair.Difference))
            .Number("95% interval", pair => pair.Interval.Low, pair => metric.Signed(pair.Interval))
            .Number(
                comparison.Comparisons.Count > 1 ? "Holm's p" : "p",
                pair => pair.AdjustedP,
                pair => NumberText.PValue(pair.AdjustedP))
            .Text(
                "Verdict",
                pair => pair.Verdict,
                style: pair => pair.Verdict switch { "better" => "good", "worse" => "warn", _ => "plain" })
            .Show(comparison.Comparisons, Request);
        if (Ids.Length > 1)
        {
            yield return comparison.Results.Index()
                .Aggregate(
                    new Table<StudyDifference>("studies", "What differs in the studies").Text("Key", one => one.Key),
                    (table, result) => table.Text(result.Item.Name, one => one.Values[result.Index]?.ToString() ?? "absent"))
                .Show(comparison.Differences, Request);
        }
    }

    protected override async Task LoadAsync()
    {
        Finished = [.. (await experiments.ListAsync(Aborted)).Where(one => one is { IsDone: true, Withdrawn: false })];
        Comparison = Ids is [] ? null : await TryReadAsync(async () =>
        {
            List<FinishedExperiment> loaded = [];
            foreach (var id in Ids)
            {
                loaded.Add(
                    (await results.ResultsAsync(await experiments.StatusAsync(id, wait: false, Aborted), Aborted)).Experiment);
            }

            return Comparer.Compare(loaded, metricName: Metric);
        });
    }
}
