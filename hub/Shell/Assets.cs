using Biosweep.Reports;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Shell;

/// <summary>The scripts, styles and icon of this project, by file name. Its styles follow the report's, as one sheet.</summary>
internal static class Assets
{
    public const string Styles = "pages.css";

    private static readonly string[] Names = typeof(Assets).Assembly.GetManifestResourceNames();
    private static readonly string Version = typeof(Assets).Module.ModuleVersionId.ToString("N")[..8];

    /// <summary>An address that changes with each build, so that a browser may keep what it gives.</summary>
    public static string AddressOf(string name) => $"/assets/{name}?v={Version}";

    public static IResult Serve(string name, HttpResponse response)
    {
        if (name != Styles && !Names.Contains(name))
        {
            return Results.NotFound();
        }

        response.Headers.CacheControl = "max-age=86400";
        return name == Styles
            ? Results.Text(string.Concat([Read<Report>("report.css"), .. Sheets().Select(Read<ShellPage>)]), "text/css")
            : Results.Text(Read<ShellPage>(name), Path.GetExtension(name) == ".js" ? "text/javascript" : "image/svg+xml");
    }

    private static IEnumerable<string> Sheets() =>
        Names.Where(name => Path.GetExtension(name) == ".css").OrderBy(name => name != "shell.css");

    private static string Read<TBeside>(string name)
    {
        using var reader = new StreamReader(typeof(TBeside).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
