using System.Net.Mime;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Biosweep.Hub.Api;

/// <summary>A site's container, which a contributor's client uses as one more store.</summary>
internal static class SiteRoutes
{
    public static void MapSites(this IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("").WithTags("Sites");
        group.MapGet("/containers", (SiteActions site, CancellationToken stop) => site.ListContainersAsync(stop))
            .Does(Operation.Upload, "The sites' containers that the caller may use.");
        group.MapGet("/listings/{**folder}", (string folder, SiteActions site, CancellationToken stop) =>
                site.ListAsync($"{folder.TrimEnd('/')}/", stop))
            .Does(Operation.Upload, "The stored files in a folder of a container, in the order of their keys.");
        group.MapGet("/hashes/{**key}", (string key, SiteActions site, CancellationToken stop) => site.HashAsync(key, stop))
            .Does(Operation.Upload, "A stored file's SHA-256 and length, which are null if there is none.");
        group.MapGet("/blobs/{**key}", ReadAsync).Does(
            Operation.Download, "A stored file with its ETag, or 204 if there is none.");
        group.MapPut("/blobs/{**key}", WriteAsync)
            .Does(Operation.Upload, "Stores a file, under If-Match or If-None-Match: * if given.")
            .WithMetadata(new RequestSizeLimitAttribute(HubLimits.UploadBytes));
    }

    private static async Task<Results<FileContentHttpResult, NoContent>> ReadAsync(
        string key, SiteActions site, HttpResponse response, CancellationToken stop)
    {
        if (await site.ReadAsync(key, stop) is not { } blob)
        {
            return TypedResults.NoContent();
        }

        response.Headers.ETag = Quoted(blob.Tag);
        return TypedResults.Bytes(blob.Bytes, MediaTypeNames.Application.Octet);
    }

    private static async Task<StatusCodeHttpResult> WriteAsync(
        string key, SiteActions site, HttpContext http, CancellationToken stop)
    {
        await site.RequireAsync(key);
        using var body = new MemoryStream(
            http.Request.ContentLength is <= HubLimits.UploadBytes and var length ? (int)length : 0);
        await http.Request.Body.CopyToAsync(body, stop);

        var headers = http.Request.Headers;
        var condition = headers.IfMatch is [{ } tag] ? new WriteCondition(Uri.UnescapeDataString(tag.Trim('"')))
            : headers.IfNoneMatch == "*" ? new(Tag: null)
            : null;
        var written = await site.WriteAsync(key, body.GetBuffer().AsMemory(0, (int)body.Length), condition, stop);
        http.Response.Headers.ETag = written is null ? null : Quoted(written);
        return TypedResults.StatusCode(
            condition is not null && written is null ? StatusCodes.Status412PreconditionFailed : StatusCodes.Status204NoContent);
    }

    // Some stores' tags hold quotes of their own.
    private static string Quoted(string tag) => $"\"{Uri.EscapeDataString(tag)}\"";
}
