using System.Text;
using Biosweep.Application.Exporting;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Reports;
using Biosweep.Studies.Results;
using Biosweep.Studies.Results.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Biosweep.Hub.Api;

internal static class ExperimentRoutes
{
    public static void MapExperiments(this IEndpointRouteBuilder api)
    {
        var large = new RequestSizeLimitAttribute(HubLimits.UploadBytes);
        var all = api.MapGroup("").WithTags("Experiments");
        all.MapPost("/previews", (StudyRequest study, RunActions runs, CancellationToken stop) => runs.PreviewAsync(study, stop))
            .Does(Operation.Run, "Checks a study and says what would run. Nothing is stored.")
            .WithMetadata(large);
        all.MapPost("/experiments", async (
                StudyRequest study, [FromHeader(Name = Protocol.IdempotencyKey)] string? key, RunActions runs,
                CancellationToken stop) =>
            {
                var id = await runs.SubmitAsync(study, key, stop);
                return TypedResults.Accepted($"{Protocol.Root}/experiments/{id}", new Submitted(id));
            })
            .Does(Operation.Run, "Starts a study.")
            .WithMetadata(large);
        all.MapGet("/experiments", (ExperimentActions experiments, CancellationToken stop) => experiments.ListAsync(stop))
            .Does(Operation.Status, "The experiments that the caller may see, the oldest first.");

        var one = all.MapGroup("/experiments/{id}");
        one.MapGet("", (string id, bool? wait, string? @for, ExperimentActions experiments, CancellationToken stop) =>
                @for is null ? experiments.StatusAsync(id, wait == true, stop) : experiments.FindForAsync(id, @for, stop))
            .Does(Operation.Status, "An experiment, by its id, the start of it or `last`. `wait` holds the answer for a second. "
                + "Or `for` names the command that wants it, such as `cancel`, under which a refusal is logged.");
        one.MapPost("/cancel", (string id, ExperimentActions experiments, CancellationToken stop) =>
                experiments.CancelAsync(id, stop))
            .Does(Operation.Cancel, "Stops it, keeping its finished units.");
        one.MapPost("/resume", (string id, ExperimentActions experiments, CancellationToken stop) =>
                experiments.ResumeAsync(id, stop))
            .Does(Operation.Resume, "Goes on from its finished units.");
        one.MapGet("/results", async (string id, ExperimentActions experiments, CancellationToken stop) => TypedResults.Json(
                ResultsJson.Of(Aggregator.Aggregate(await experiments.LoadAsync(id, stop))),
                ResultsJsonContext.Default.ResultsJson))
            .Does(Operation.Results, "Its results, as `biosweep results --json` prints them.");
        one.MapGet("/scores", async (string id, ExperimentActions experiments, CancellationToken stop) =>
                TypedResults.Bytes(await experiments.ScoresAsync(id, stop), "application/zip", "scores.zip"))
            .Does(Operation.Results, "The stored files from which the command derives its results.");
        one.MapGet("/report", async (string id, ExperimentActions experiments, CancellationToken stop) =>
                TypedResults.Bytes(Encoding.UTF8.GetBytes(await experiments.ReportAsync(id, stop)), "text/html", "report.html"))
            .Does(Operation.Report, "Its report, as one HTML file.");
        one.MapGet("/model", async (
                string id, int? task, int? trial, [FromHeader(Name = Protocol.SubjectHeader)] string? subject,
                ExperimentActions experiments, CancellationToken stop) =>
            {
                var request = new ExportRequest(task, trial, subject is null ? null : Uri.UnescapeDataString(subject));
                var model = await experiments.ExportAsync(id, request, stop);
                return TypedResults.Bytes(model.Encode(), fileDownloadName: "biosweep.model");
            })
            .Does(Operation.Export, "A trial fitted on all rows, as `biosweep export` writes it.");
        one.MapFiles(FileKind.Csv, Operation.Results, "Its tables in CSV, zipped.");
        one.MapFiles(FileKind.Parquet, Operation.Results, "Its tables in Parquet, zipped.");
        one.MapFiles(FileKind.Figures, Operation.Report, "Its report's figures as SVG with their data as CSV, zipped.");
    }

    private static void MapFiles(this RouteGroupBuilder one, FileKind kind, Operation operation, string summary)
    {
        var name = kind.ToString().ToLowerInvariant();
        one.MapGet($"/{name}", async (string id, ExperimentActions experiments, CancellationToken stop) =>
                TypedResults.Stream(await experiments.FilesAsync(id, kind, stop), "application/zip", $"{name}.zip"))
            .Does(operation, summary);
    }
}
