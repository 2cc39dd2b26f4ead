using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Templates;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

/// <summary>A templates trial fitted again on the first split, since a sweep keeps scores and not models.</summary>
/// <param name="Trial">The best one that clusters or, failing that, the best.</param>
/// <param name="Split">The split's name.</param>
/// <param name="Templates">Class by class.</param>
/// <param name="Rows">The training rows at length 1, which the templates' members index.</param>
/// <param name="Columns">Where the values of a template lie among the trial's features; screening leaves gaps.</param>
/// <param name="Thinned">Whether only some of the training rows were used, to save time.</param>
internal sealed record TemplateFit(
    TrialResults Trial, string Split, IReadOnlyList<Template> Templates, Matrix Rows, IReadOnlyList<int> Columns, bool Thinned)
{
    public const int MostRowsOfClass = 1500;

    /// <summary>Null if the study has no templates trial that worked.</summary>
    public static TemplateFit? Of(ExperimentResults results, IReadOnlyDictionary<string, ValueTable> tables, Workers workers)
    {
        var trials = results.Tasks[0].Ranking.Where(trial => ModelOf(trial).HasTemplates
            && !Study.SetsOf(trial.Trial.Features).Any(OwnSetNames.IsColumn)
            && trial.Trial.Variant == results.Tasks[0].Best!.Trial.Variant).ToList();
        if ((trials.Find(Clusters) ?? trials.FirstOrDefault()) is not { } trial)
        {
            return null;
        }

        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        var (design, task) = (new SweepDesign(submission.Study, submission.Recordings, plan.Rows), plan.Tasks[0]);
        var all = design.Roles.Fitted(task.Splits[0]);
        int[] rows = [.. Indexes.ByGroup(design.LayoutOf(task.Classes, all).Labels, task.Classes.Count)
            .SelectMany(own => Indexes.Pick(all, Thinning.Evenly(own, MostRowsOfClass)))];
        Array.Sort(rows);

        var table = ValueTable.Take([.. Study.SetsOf(trial.Trial.Features).Select(set => tables[set])], rows);
        var classifier = ModelOf(trial).Fit(
            new(table, design.LayoutOf(task.Classes, rows).Labels, plan.Classes),
            trial.Trial.Point,
            new() { Seed = design.SeedOf(0, 0), Screen = submission.Study.Screen, Workers = workers });
        var directions = Families.Directions(table.TakeColumns([.. classifier.KeptColumns]));
        return new(
            trial, task.Splits[0].Name, Template.Of(classifier), directions, classifier.KeptColumns, rows.Length < all.Length);
    }

    private static bool Clusters(TrialResults trial) => ModelOf(trial).Clusters(trial.Trial.Point);

    private static Model ModelOf(TrialResults trial) => ModelCatalogue.Find(trial.Trial.Model)!;
}
