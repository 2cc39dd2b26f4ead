using System.Net;
using System.Text.RegularExpressions;
using Biosweep.Hub.Hosting;
using Microsoft.Playwright;

namespace Biosweep.Tests.Hub.Pages;

public sealed partial class SessionTests(Browser browser)
{
    [Fact]
    public async Task A_token_signs_in_to_the_page_that_was_asked_for_until_it_is_revoked()
    {
        await using var hub = await Consortium.StartAsync(withData: false);
        await using var tab = await browser.OpenAsync(hub.Server.Url, "/datasets?from=link");
        await tab.FillAsync("token", "bsw_wrong");
        await tab.ClickAsync("Sign in");
        await tab.SeesAsync("does not know this token");
        await tab.CheckAsync("sign-in");

        await tab.FillAsync("token", hub.TokenOf("analyst"));
        await tab.ClickAsync("Sign in");
        await tab.SeesAsync("analyst, researcher", "header");
        Assert.EndsWith("?from=link", tab.Page.Url);
        var cookie = (await tab.Page.Context.CookiesAsync()).Single(one => one.Name == $"biosweep-token-{hub.Server.Url.Port}");
        Assert.Equal((true, SameSiteAttribute.Lax), (cookie.HttpOnly, cookie.SameSite));
        Assert.Equal(90, (DateTimeOffset.FromUnixTimeSeconds((long)cookie.Expires) - DateTimeOffset.UtcNow).TotalDays, 0.1);
        await tab.RefusedAsync("/nowhere", 404);
        await tab.CheckAsync("not-found");

        await hub.OkAsync("admin", "user", "revoke", "analyst");
        await tab.Page.GotoAsync("/");
        await tab.SeesAsync("Sign in", "h1");
    }

    [Fact]
    public async Task A_private_server_takes_its_link_leaves_no_token_in_the_address_and_has_none_of_the_hubs_pages()
    {
        var pages = new PrivateServer(new() { Port = 0 }, "None", new("Site north", []));
        await using var server = await pages.StartAsync(_ => { }, Consortium.Stop);
        await using var tab = await browser.OpenAsync(server.Url, "/datasets");
        await tab.SeesAsync("Sign in", "h1");

        await tab.RefusedAsync($"/sign-in?token={pages.LocalToken}&next=/datasets", 404);
        Assert.Equal($"{server.Url}datasets", tab.Page.Url);
        await tab.SeesAsync("Site north", "header");
        await tab.ClickAsync("Sign out");
        await tab.SeesAsync("You are signed out.");
    }

    [Fact]
    public async Task A_change_needs_the_form_token_of_its_own_session_and_the_API_takes_no_cookie()
    {
        await using var hub = await Consortium.StartAsync(withData: false);
        using var page = await SendAsync("admin", "GET", "/sign-in");
        var token = FormToken().Match(await page.Content.ReadAsStringAsync(Consortium.Stop)).Groups[1].Value;
        Assert.StartsWith("default-src 'none'; script-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());

        Assert.Equal(HttpStatusCode.Redirect, (await SendAsync("admin", "POST", "/sign-in?handler=Out", token)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await SendAsync("admin", "POST", "/sign-in?handler=Out", "")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await SendAsync("analyst", "POST", "/sign-in?handler=Out", token)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await SendAsync("admin", "GET", "/api/v1/me")).StatusCode);

        using var linked = await hub.SendAsync(null, "GET", $"/sign-in?token={hub.TokenOf("admin")}");
        Assert.DoesNotContain(linked.Headers.GetValues("Set-Cookie"), cookie => cookie.Contains("-token-"));

        Task<HttpResponseMessage> SendAsync(string person, string method, string path, string? formToken = null) =>
            hub.SendAsync(null, method, path, adjust: request =>
            {
                request.Headers.Add("Cookie", $"biosweep-token-{hub.Server.Url.Port}={hub.TokenOf(person)}");
                request.Content = formToken is null ? null : new FormUrlEncodedContent([new("form-token", formToken)]);
            });
    }

    [GeneratedRegex("name=\"form-token\"[^>]* value=\"(\\w+)\"")]
    private static partial Regex FormToken();
}
