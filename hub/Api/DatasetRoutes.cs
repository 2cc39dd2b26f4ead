using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Biosweep.Hub.Api;

internal static class DatasetRoutes
{
    public static void MapDatasets(this IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/datasets").WithTags("Datasets");
        group.MapGet("", (DatasetActions datasets, CancellationToken stop) => datasets.ListAsync(typed: null, stop))
            .Does(Operation.Datasets, "Each site's latest version of every dataset that the caller may see.");
        group.MapGet("/{name}", (string name, DatasetActions datasets, CancellationToken stop) => datasets.ListAsync(name, stop))
            .Does(Operation.Datasets, "All the versions of a dataset.");
        group.MapGet("/{name}/draft", async (string name, string? study, DatasetActions datasets, CancellationToken stop) =>
                TypedResults.Text(await datasets.DraftAsync(name, study ?? name, stop), "application/yaml; charset=utf-8"))
            .Does(Operation.View, "A study file to start from, fitted to the dataset.");
    }
}
