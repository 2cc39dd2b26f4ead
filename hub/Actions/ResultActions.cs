using Biosweep.Application;
using Biosweep.Application.Experiments;
using Biosweep.Application.Exporting;
using Biosweep.Hub.Access;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Results;

namespace Biosweep.Hub.Actions;

/// <summary>What pages read of an experiment again and again. Access is checked each time.</summary>
internal sealed class ResultActions(Caller caller, ExperimentActions experiments, ReadCache cache)
{
    private const string OnPage = "on a page";
    private const int BytesOfRecording = 500, BytesOfRow = 100;

    public async Task<Submission> SubmissionAsync(string typed, CancellationToken cancellation)
    {
        var id = (await experiments.OpenAsync(typed, Operation.Results, cancellation, look: OnPage)).Id;
        return await cache.GetAsync(
            id, () => caller.Backend.Experiments.ReadSubmissionAsync(id, cancellation), BytesOf);
    }

    public async Task<ExperimentResults> ResultsAsync(ExperimentStatus status, CancellationToken cancellation)
    {
        var experiment = await experiments.OpenAsync(status.Id, Operation.Results, cancellation, look: OnPage);
        return await cache.GetAsync(
            (status.Id, status.Ended),
            async () => Aggregator.Aggregate(await experiment.LoadAsync(cancellation)),
            results => BytesOf(results.Experiment.Submission) + ((long)BytesOfRow * results.Size.Rows)
                + results.Experiment.Scores.Sum(task => task.Sum(trial => trial.Bytes)));
    }

    public async Task<FittedModel> ModelAsync(ExperimentStatus status, ExportRequest request, CancellationToken cancellation)
    {
        var experiment = await experiments.OpenAsync(status.Id, Operation.Export, cancellation, look: OnPage);
        return await cache.GetAsync(
            (status.Id, status.Ended, request),
            async () =>
            {
                var before = caller.Remarks.Count;
                return new FittedModel(
                    await request.RunAsync(experiment, caller, cancellation), [.. caller.Remarks.Skip(before)]);
            },
            fitted => 2L * fitted.Model.Encode().Length);
    }

    private static long BytesOf(Submission submission) => (long)BytesOfRecording * submission.Recordings.Count;
}

/// <summary>A model, and what its user has to know of it.</summary>
internal sealed record FittedModel(ExportedModel Model, IReadOnlyList<Remark> Remarks);
