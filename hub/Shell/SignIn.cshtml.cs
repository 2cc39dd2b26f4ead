using Biosweep.Hub.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Shell;

[AllowAnonymous]
internal sealed class SignInPage(IVisitors visitors) : ShellPage
{
    [FromQuery]
    public string? Next { get; set; }

    public override Task<IActionResult> OnGetAsync() =>
        Request.Query["token"] is [{ } token] ? SignInAsync(token, isInLink: true) : base.OnGetAsync();

    public Task<IActionResult> OnPostAsync() => SignInAsync(Typed("token").Trim(), isInLink: false);

    public IActionResult OnPostOut()
    {
        BrowserCookie.Token.Delete(HttpContext);
        return Done("/sign-in", "You are signed out.");
    }

    private Task<IActionResult> SignInAsync(string token, bool isInLink) => TryAsync(async () =>
    {
        BrowserCookie.Token.Write(HttpContext, token, await visitors.AdmitAsync(token, isInLink));
        return LocalRedirect(Url.IsLocalUrl(Next) && System.Text.Ascii.IsValid(Next) ? Next : "/");
    });
}
