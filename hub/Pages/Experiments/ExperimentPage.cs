using Biosweep.Application.Experiments;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Studies.Results;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

/// <summary>One of an experiment's pages, which share the layout <c>Frame</c>.</summary>
internal abstract class ExperimentPage(ExperimentActions experiments, ResultActions results) : ShellPage
{
    [FromRoute]
    public string Id { get; set; } = "";

    /// <summary>From 1: all the classes, and then the pairs.</summary>
    [FromQuery(Name = "task")]
    public int? TaskNumber { get; set; }

    public ExperimentStatus Status { get; private set; } = null!;

    public bool HasResults => Status is { IsDone: true, Withdrawn: false };

    public ExperimentResults Results { get; private set; } = null!;

    public int TaskIndex => Results.IndexOfTask(TaskNumber ?? 1);

    public TaskResults Scores => Results.Tasks[TaskIndex];

    /// <summary>What a row is, such as <c>beat</c>.</summary>
    public string Noun => Results.Experiment.Submission.Study.Rows.Noun;

    /// <summary>The indexes of the task's classes and, where beats can be missed or added, −1.</summary>
    public IEnumerable<int> Labels => Enumerable.Range(0, Scores.Classes.Length)
        .Concat(Results.Experiment.Submission.Study.ScoresDetection ? [-1] : []);

    public string TruthOf(int label) => Scores.Classes.ElementAtOrDefault(label) ?? "no beat";

    public string PredictionOf(int label) => Scores.Classes.ElementAtOrDefault(label) ?? "missed";

    protected ExperimentActions Experiments => experiments;

    protected ResultActions ResultActions => results;

    /// <summary>The address of another of its pages, for the same task.</summary>
    public string To(string part, params IEnumerable<(string, object?)> query) =>
        Address.Of(Links.Experiment(Status.Id, part), [("task", TaskNumber), .. query]);

    protected override async Task LoadAsync()
    {
        await LoadStatusAsync();
        await LoadResultsAsync();
    }

    protected async Task LoadStatusAsync() => Status = await experiments.StatusAsync(Id, wait: false, Aborted);

    protected async Task LoadResultsAsync() => Results = await results.ResultsAsync(Status, Aborted);
}
