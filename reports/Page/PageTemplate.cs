using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;

namespace Biosweep.Reports.Page;

/// <summary>
/// Turns sections into one HTML file, with a policy that lets only its own script and styles run, and nothing load.
/// </summary>
internal sealed class PageTemplate
{
    private readonly IFluidTemplate _template = new FluidParser().Parse(Resource("report.liquid"));
    private readonly string _style = Resource("report.css");
    private readonly string _script = Resource("report.js");

    public string Render(string title, string subtitle, IReadOnlyList<Section> sections)
    {
        var options = new TemplateOptions
        {
            MemberAccessStrategy = new UnsafeMemberAccessStrategy(),
            Trimming = TrimmingFlags.TagRight,
        };
        var context = new TemplateContext(options)
            .SetValue("title", title)
            .SetValue("subtitle", subtitle)
            .SetValue("sections", sections)
            .SetValue("style", _style)
            .SetValue("script", _script)
            .SetValue("policy", $"default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; "
                + $"style-src {Hash(_style)}; script-src {Hash(_script)}");
        return _template.Render(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    // A browser hashes a script with its line ends as line feeds, however the file was checked out.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageTemplate).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
