using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Access;

/// <summary>A cookie that no script can read, and that another site's forms do not send.</summary>
internal sealed class BrowserCookie(string purpose)
{
    /// <summary>The token of whoever signed in. It is checked on every request, so the session ends when it does.</summary>
    public static BrowserCookie Token { get; } = new("token");

    public string? Read(HttpContext http) => http.Request.Cookies[NameFor(http)];

    /// <summary>Without a <paramref name="life"/>, it lasts until the browser is closed.</summary>
    public void Write(HttpContext http, string value, TimeSpan? life = null) => http.Response.Cookies.Append(
        NameFor(http), value,
        new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = http.Request.IsHttps, MaxAge = life });

    public void Delete(HttpContext http) => Write(http, "", TimeSpan.Zero);

    // A browser shares cookies between a host's ports, where a hub and an agent may both listen.
    private string NameFor(HttpContext http) => Sentence.Of($"biosweep-{purpose}-{http.Request.Host.Port ?? 0}");
}
