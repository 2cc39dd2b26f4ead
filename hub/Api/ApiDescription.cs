using Biosweep.Hub.Access;
using Biosweep.Studies;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Biosweep.Hub.Api;

/// <summary>What the OpenAPI document says beside the routes.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new()
        {
            Title = "biosweep hub",
            Version = Product.Version,
            Description = "A research tool, not a medical device. A failure of any status has the body given for 400.",
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenAuthentication.Name, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new(TokenAuthentication.Name, document)] = [] }];
        return Task.CompletedTask;
    });
}
