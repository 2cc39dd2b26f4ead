using Biosweep.Application.Experiments;
using Biosweep.Application.Exporting;
using Biosweep.Hub.Access;
using Biosweep.Reports;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Actions;

/// <summary>The use cases on an experiment, for the caller. Each takes an id, a unique start of one, or <c>last</c>.</summary>
internal sealed class ExperimentActions(Caller caller, ExperimentOrigins origins, ExperimentRunner runner, RunActions runs)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    public async Task<ExperimentStatus[]> ListAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Status);
        return await ExperimentStatus.ReadAsync(caller.Backend, typed: null, cancellation);
    }

    /// <summary>The status of an experiment that is wanted for another operation, under which a refusal is logged.</summary>
    public Task<ExperimentStatus> FindForAsync(string typed, string action, CancellationToken cancellation) => FindAsync(
        typed,
        action switch
        {
            "cancel" => Operation.Cancel,
            "resume" => Operation.Resume,
            "results" or "compare" => Operation.Results,
            "report" => Operation.Report,
            "export" => Operation.Export,
            _ => Operation.Status,
        },
        cancellation);

    /// <summary>With <paramref name="wait"/>, a running experiment's status comes when it ends or after a second.</summary>
    public async Task<ExperimentStatus> StatusAsync(string typed, bool wait, CancellationToken cancellation)
    {
        var status = await FindAsync(typed, Operation.Status, cancellation);
        if (!wait || !status.IsRunning)
        {
            return status;
        }

        for (var waited = TimeSpan.Zero; waited < LongestWait; waited += Period)
        {
            await Task.Delay(Period, cancellation);
            if ((await ExperimentIds.ReadAsync(caller.Backend, status.Id, cancellation)).Status != status.Status)
            {
                break;
            }
        }

        return await FindAsync(status.Id, Operation.Status, cancellation);
    }

    public async Task<ExperimentStatus> CancelAsync(string typed, CancellationToken cancellation)
    {
        var experiment = await OpenAsync(typed, Operation.Cancel, cancellation);
        await experiment.CancelAsync(cancellation);
        return await FindAsync(experiment.Id, Operation.Status, cancellation);
    }

    /// <summary>Starts it again, unless it is complete or running.</summary>
    public Task<ExperimentStatus> ResumeAsync(string typed, CancellationToken cancellation) => runs.InTurnAsync(
        async () =>
        {
            var status = await FindAsync(typed, Operation.Resume, cancellation);
            if (!status.IsRunning)
            {
                await runs.RequireRoomAsync(Operation.Resume, cancellation);
            }

            if (await (await OpenAsync(status.Id, Operation.Resume, cancellation)).TryRestartAsync(CancellationToken.None))
            {
                await runner.FollowAsync(status.Id);
            }

            return await FindAsync(status.Id, Operation.Status, cancellation);
        },
        cancellation);

    public async Task<FinishedExperiment> LoadAsync(string typed, CancellationToken cancellation) =>
        await (await OpenAsync(typed, Operation.Results, cancellation)).LoadAsync(cancellation);

    /// <inheritdoc cref="ScoreArchive"/>
    public async Task<byte[]> ScoresAsync(string typed, CancellationToken cancellation) =>
        await (await OpenAsync(typed, Operation.Results, cancellation)).PackAsync(cancellation);

    public async Task<string> ReportAsync(string typed, CancellationToken cancellation)
    {
        var experiment = await OpenAsync(typed, Operation.Report, cancellation);
        return await Report.RenderAsync(caller.Backend.Store, await experiment.LoadAsync(cancellation), cancellation);
    }

    /// <summary>The files as one zip file.</summary>
    public async Task<Stream> FilesAsync(string typed, FileKind kind, CancellationToken cancellation)
    {
        var experiment = await OpenAsync(typed, kind == FileKind.Figures ? Operation.Report : Operation.Results, cancellation);
        return await ResultFiles.ZipAsync(
            await ResultFiles.OfAsync(kind, caller.Backend.Store, await experiment.LoadAsync(cancellation), cancellation));
    }

    public async Task<ExportedModel> ExportAsync(string typed, ExportRequest request, CancellationToken cancellation) =>
        await request.RunAsync(await OpenAsync(typed, Operation.Export, cancellation), caller, cancellation);

    /// <summary>
    /// Checks that the caller may do this with the experiment, and records that they did. If it is one of many
    /// looks, <paramref name="look"/> says at what.
    /// </summary>
    public async Task<ExperimentClient> OpenAsync(
        string typed, Operation operation, CancellationToken cancellation, string? look = null)
    {
        var status = await FindAsync(typed, operation, cancellation);
        var origin = await origins.OfAsync(status.Id);
        var entry = caller.Entry(operation) with { Experiment = status.Id, Datasets = origin.Datasets };
        if (operation is Operation.Cancel or Operation.Resume && !caller.Person.MayControl(origin))
        {
            throw await caller.RefuseAsync(entry, "not the owner", StatusCodes.Status403Forbidden, new Problem(
                "", $"Experiment {status.Id} is someone else's. Only they or an operator can cancel or resume it."));
        }

        if (status.Withdrawn && operation != Operation.Cancel)
        {
            throw await caller.RefuseAsync(entry, "withdrawn data", StatusCodes.Status410Gone, new Problem(
                "", $"Experiment {status.Id} used data that has since been withdrawn, so it is closed. Run the study again."));
        }

        await (look is null ? caller.RecordAsync(entry) : caller.RecordLookAsync(entry with { Detail = look }));
        return new(caller.Backend, caller, status.Id);
    }

    private async Task<ExperimentStatus> FindAsync(string typed, Operation operation, CancellationToken cancellation)
    {
        await caller.RequireAsync(operation);
        try
        {
            return (await ExperimentStatus.ReadAsync(caller.Backend, typed, cancellation))[0];
        }
        catch (InputException unknown) when (typed != "last")
        {
            // Only a whole id is logged, since anything else that was typed might be a token or a subject's code.
            var isId = typed.Length == 10 && Keys.IsOfExperiment(typed, "", "");
            var entry = caller.Entry(operation) with { Experiment = isId ? typed : null };
            throw await caller.RefuseAsync(
                entry, "no such experiment, or no grant", StatusCodes.Status404NotFound, unknown.Problems);
        }
    }
}
