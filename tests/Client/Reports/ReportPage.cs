using System.Net;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.Client.Reports;

/// <summary>The parts of a written report.</summary>
internal sealed record ReportPage(string Html)
{
    public string[] Figures => All("(?<=<figure data-name=\")[^\"]*");

    /// <summary>Those beside the headline.</summary>
    public string[] Labels => All("(?<=<mark>)[^<]*");

    public string Methods => All("(?<=<p class=\"methods\">)[^<]*").Single();

    public string Text => WebUtility.HtmlDecode(Html);

    /// <summary>Runs the study in the folder's workspace, and writes its report.</summary>
    public static async Task<ReportPage> OfAsync(TempFolder folder, string study)
    {
        var run = await Cli.RunAsync("run", study, "--workspace", folder["workspace"]);
        Assert.True(run.Status == 0, run.Error);
        return await OfLastAsync(folder);
    }

    public static async Task<ReportPage> OfLastAsync(TempFolder folder)
    {
        var report = await Cli.RunAsync("report", "last", "-o", folder["report.html"], "--workspace", folder["workspace"]);
        Assert.True(report.Status == 0, report.Error);
        return new(await File.ReadAllTextAsync(report.Out.Trim(), TestContext.Current.CancellationToken));
    }

    /// <summary>The markup of the first figure of this name, with its caption.</summary>
    public string Figure(string name) => All($"(?s)<figure data-name=\"{name}\".*?</figure>")[0];

    /// <summary>The same for a table.</summary>
    public string Table(string name) => All($"(?s)<table data-name=\"{name}\".*?</table>")[0];

    private string[] All(string pattern) => [.. Regex.Matches(Html, pattern).Select(match => WebUtility.HtmlDecode(match.Value))];
}
