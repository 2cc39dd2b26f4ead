using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;

namespace Biosweep.Tests.Hub;

public sealed partial class RouteTests
{
    private const string Anyone = "*";

    // Who may use each route: contributors, researchers, operators, or only the laptop's own user, who may use all.
    private static readonly Dictionary<string, string> Allowed = new()
    {
        ["GET /alive"] = Anyone,
        ["GET /health"] = Anyone,
        ["GET /assets/{name}"] = Anyone,
        ["GET /sign-in"] = Anyone,
        ["POST /sign-in"] = Anyone,
        ["POST /sign-in?handler=Out"] = Anyone,
        ["GET /"] = "cro",
        ["GET /datasets"] = "cro",
        ["GET /datasets/{name}/{part?}"] = "ro",
        ["GET /datasets/{name}/recordings/{recording}"] = "ro",
        ["GET /datasets/{name}/recordings/{recording}?handler=Drawing"] = "ro",
        ["GET /study"] = "ro",
        ["POST /study"] = "ro",
        ["POST /study?handler=Download"] = "ro",
        ["POST /study?handler=Run"] = "ro",
        ["GET /compare"] = "ro",
        ["GET /experiments"] = "ro",
        ["GET /experiments/{id}"] = "ro",
        ["POST /experiments/{id}?handler=Cancel"] = "ro",
        ["POST /experiments/{id}?handler=Resume"] = "ro",
        ["GET /experiments/{id}/trials"] = "ro",
        ["GET /experiments/{id}/subjects"] = "ro",
        ["GET /experiments/{id}/rows"] = "ro",
        ["GET /experiments/{id}/report"] = "ro",
        ["GET /experiments/{id}/recordings/{index}"] = "ro",
        ["GET /experiments/{id}/recordings/{index}?handler=Drawing"] = "ro",
        ["GET /experiments/{id}/downloads"] = "ro",
        ["GET /experiments/{id}/downloads?handler=Files"] = "ro",
        ["GET /experiments/{id}/downloads?handler=Report"] = "ro",
        ["GET /experiments/{id}/downloads?handler=Study"] = "ro",
        ["POST /experiments/{id}/downloads"] = "ro",
        ["POST /experiments/{id}/downloads?handler=Model"] = "ro",
        ["GET /experiments/{id}/classify"] = "l",
        ["GET /experiments/{id}/classify?handler=Csv"] = "l",
        ["GET /add-dataset"] = "l",
        ["POST /add-dataset"] = "l",
        ["POST /add-dataset?handler=Demo"] = "l",
        ["POST /add-dataset?handler=Draft"] = "l",
        ["POST /add-dataset?handler=Check"] = "l",
        ["GET /people"] = "o",
        ["POST /people"] = "o",
        ["GET /people/{person}"] = "o",
        ["POST /people/{person}?handler=Grant"] = "o",
        ["POST /people/{person}?handler=End"] = "o",
        ["POST /people/{person}?handler=Revoke"] = "o",
        ["POST /people/{person}?handler=Renew"] = "o",
        ["GET /audit"] = "o",
        ["GET /system"] = "o",
        ["GET /system/prune"] = "o",
        ["POST /system/prune"] = "o",
        ["GET /api/v1/openapi.json"] = Anyone,
        ["GET /api/v1/me"] = "cro",
        ["GET /api/v1/datasets"] = "cro",
        ["GET /api/v1/datasets/{name}"] = "cro",
        ["GET /api/v1/datasets/{name}/draft"] = "ro",
        ["POST /api/v1/previews"] = "ro",
        ["POST /api/v1/experiments"] = "ro",
        ["GET /api/v1/experiments"] = "ro",
        ["GET /api/v1/experiments/{id}"] = "ro",
        ["POST /api/v1/experiments/{id}/cancel"] = "ro",
        ["POST /api/v1/experiments/{id}/resume"] = "ro",
        ["GET /api/v1/experiments/{id}/results"] = "ro",
        ["GET /api/v1/experiments/{id}/scores"] = "ro",
        ["GET /api/v1/experiments/{id}/report"] = "ro",
        ["GET /api/v1/experiments/{id}/model"] = "ro",
        ["GET /api/v1/experiments/{id}/csv"] = "ro",
        ["GET /api/v1/experiments/{id}/parquet"] = "ro",
        ["GET /api/v1/experiments/{id}/figures"] = "ro",
        ["GET /api/v1/containers"] = "co",
        ["GET /api/v1/listings/{**folder}"] = "co",
        ["GET /api/v1/hashes/{**key}"] = "co",
        ["GET /api/v1/blobs/{**key}"] = "co",
        ["PUT /api/v1/blobs/{**key}"] = "co",
        ["GET /api/v1/users"] = "o",
        ["POST /api/v1/users"] = "o",
        ["POST /api/v1/users/{name}/renew"] = "o",
        ["POST /api/v1/users/{name}/grants"] = "o",
        ["POST /api/v1/users/{name}/revoke"] = "o",
        ["GET /api/v1/audit"] = "o",
        ["GET /api/v1/prune"] = "o",
        ["POST /api/v1/prune"] = "o",
    };

    [Fact]
    public async Task Every_route_is_in_the_table_and_lets_in_only_whom_the_table_names()
    {
        await using var hub = await Consortium.StartAsync(new() { AnonymousRequestsPerMinute = 1000 });
        var id = await hub.ExperimentAsync("analyst");
        await hub.AddAsync("expired", "--role", "operator", "--days", "1");
        await hub.AddAsync("revoked", "--role", "operator");
        await hub.OkAsync("admin", "user", "revoke", "revoked");
        hub.Clinic.Folder.Write("forged.token", "bsw_" + new string('0', 64));
        hub.Time.Advance(TimeSpan.FromDays(2));

        Assert.Equal(Allowed.Keys.Order(), RoutesOf(hub).Order());
        var (wrong, refusals) = (new List<string>(), 0);
        foreach (var (route, roles) in Allowed)
        {
            foreach (var (person, role) in Callers)
            {
                var (method, path) = (route.Split(' ')[0], Filled(route.Split(' ')[1], id));
                using var answer = await hub.SendAsync(person, method, path, method == "GET" ? null : "{}");
                var expected = roles == Anyone || roles.Contains(role) || role == 'l' ? "let in"
                    : role == '-' ? "Unauthorized" : "Forbidden";
                var found = answer.Headers.Location?.OriginalString.StartsWith("/sign-in", StringComparison.Ordinal) == true
                    ? "Unauthorized"
                    : answer.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or HttpStatusCode.NotFound
                    or >= HttpStatusCode.TooManyRequests ? $"{answer.StatusCode}" : "let in";
                wrong.AddRange(found == expected ? [] : [$"{route} as {person}: {found}"]);
                refusals += expected == "let in" ? 0 : 1;
            }
        }

        Assert.Empty(wrong);
        Assert.Equal(refusals, (await hub.AuditAsync()).Count(entry => !(bool)entry["allowed"]!));
    }

    [Fact]
    public async Task The_OpenAPI_document_describes_every_route_of_the_API_and_lacks_nothing_that_was_released()
    {
        await using var hub = await Consortium.StartAsync(withData: false);

        using var answer = await hub.SendAsync(null, "GET", "/api/v1/openapi.json");

        var document = JsonNode.Parse(await answer.Content.ReadAsStringAsync(Consortium.Stop))!;
        var described = from path in document["paths"]!.AsObject()
                        from method in path.Value!.AsObject()
                        where method.Value!["summary"] is not null
                        select $"{method.Key.ToUpperInvariant()} {path.Key.TrimEnd('/')}";
        var routes = Allowed.Where(route => route.Key.Contains("/api/") && route.Value != Anyone);
        Assert.Equal(routes.Select(route => route.Key.Replace("**", "")).Order(), described.Order());
        Assert.NotNull(document["components"]!["schemas"]!["StudyRequest"]!["properties"]!["tables"]);
        var released = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/Fixtures/release-2/routes.json")))!;
        Assert.Empty(released.AsArray().GetValues<string>().Except(JsonKeys.Of(document)));
    }

    private static (string? Person, char Role)[] Callers =>
    [
        (null, '-'), ("forged", '-'), ("expired", '-'), ("revoked", '-'),
        ("north", 'c'), ("analyst", 'r'), ("admin", 'o'), ("local", 'l'),
    ];

    private static IEnumerable<string> RoutesOf(Consortium hub) =>
        from endpoint in hub.Server.Endpoints
        let path = ((RouteEndpoint)endpoint).RoutePattern.RawText!.Trim('/')
        from route in endpoint.Metadata.GetMetadata<CompiledPageActionDescriptor>() is { } page
            ? page.HandlerMethods.Select(handler =>
                $"{handler.HttpMethod.ToUpperInvariant()} /{path}{(handler.Name is null ? "" : $"?handler={handler.Name}")}")
            : (endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]).Select(method => $"{method} /{path}")
        select route;

    private static string Filled(string template, string id) => Hole().Replace(template, hole => hole.Value switch
    {
        "{id}" => id,
        "{part?}" => "sites",
        "{index}" or "{recording}" => "0",
        "{person}" => "analyst",
        "{name}" => template.StartsWith("/assets", StringComparison.Ordinal) ? "pages.css" : "arms",
        _ => "site-north/uploads/one",
    });

    [GeneratedRegex("{.*?}")]
    private static partial Regex Hole();
}
