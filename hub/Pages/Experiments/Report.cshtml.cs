using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Experiments;

[Needs(Operation.Report)]
internal sealed class ReportPage(ExperimentActions experiments) : ShellPage
{
    [FromRoute]
    public string Id { get; set; } = "";

    public override async Task<IActionResult> OnGetAsync()
    {
        var report = await experiments.ReportAsync(Id, Aborted);

        // The file states a policy of its own, which admits its one script and style by their hashes and lets nothing load.
        Response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        return Content(report, "text/html; charset=utf-8");
    }
}
