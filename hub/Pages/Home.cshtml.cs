using Biosweep.Hub.Access;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Biosweep.Hub.Pages;

[Needs(Operation.Identify)]
internal sealed class HomePage : PageModel
{
    public IActionResult OnGet() => LocalRedirect(Links.Datasets.Href);
}
