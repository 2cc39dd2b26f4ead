using System.Text.Encodings.Web;
using System.Text.Unicode;
using Biosweep.Hub.Access;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Biosweep.Hub.Shell;

/// <summary>Gives a server pages. It also needs an <see cref="IVisitors"/>.</summary>
internal static class PageHosting
{
    /// <summary>Adds the shell's pages and those below one folder of this project. Each states its own route.</summary>
    public static IServiceCollection AddPages(this IServiceCollection services, string folder)
    {
        services.AddSingleton<IAntiforgery, FormTokens>().AddSingleton(HtmlEncoder.Create(UnicodeRanges.All));
        services.AddRazorPages(pages =>
            {
                pages.RootDirectory = "/";
                pages.Conventions.AddFolderRouteModelConvention("/", page =>
                {
                    if (page.RelativePath.Split('/')[1] is var top && top != folder && top != nameof(Shell))
                    {
                        page.Selectors.Clear();
                    }
                });
            })
            .AddRazorOptions(razor =>
            {
                razor.PageViewLocationFormats.Add("/Shell/Parts/{0}.cshtml");
                razor.ViewLocationFormats.Add("/Shell/Parts/{0}.cshtml");
            });

        // Nothing here is encrypted with stored keys, and this service would write one to the home folder at the start.
        services.AddDataProtection().UseEphemeralDataProtectionProvider();
        services.Remove(services.Single(service => service.ServiceType == typeof(IHostedService)
            && service.ImplementationType?.Assembly == typeof(DataProtectionOptions).Assembly));
        return services;
    }

    public static void MapPages(this WebApplication app)
    {
        app.Use((http, next) => http is { IsForPage: true } && http.GetEndpoint() is null
            ? throw ShellPage.NoSuchPage()
            : next(http));
        app.MapGet("/assets/{name}", Assets.Serve).AllowAnonymous().ExcludeFromDescription();
        app.MapRazorPages();
    }

    /// <summary>Answers with an error page, or with the way to sign in.</summary>
    public static Task ShowAsync(this RefusalException failure, HttpContext http)
    {
        if (failure.Status == StatusCodes.Status401Unauthorized && HttpMethods.IsGet(http.Request.Method))
        {
            http.Response.Redirect(Address.Of("/sign-in", ("next", http.Request.GetEncodedPathAndQuery())));
            return Task.CompletedTask;
        }

        var view = new ViewResult
        {
            ViewName = "/Shell/Parts/Error.cshtml",
            ViewData = new ViewDataDictionary(new EmptyModelMetadataProvider(), new()) { Model = failure },
            StatusCode = failure.Status,
        };
        return view.ExecuteResultAsync(new(http, new(), new()));
    }
}
