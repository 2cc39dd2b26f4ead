using System.Security.Cryptography;
using System.Text;
using Biosweep.Hub.Access;
using Biosweep.Storage.Access;
using Biosweep.Studies;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Shell;

/// <summary>
/// Antiforgery without keys: a form carries a keyed hash of the token in the visitor's cookie, which another site cannot know.
/// So any hub can check a form that another hub gave out, before or after a restart.
/// </summary>
internal sealed class FormTokens : IAntiforgery
{
    public const string Field = "form-token";

    // Stands in for the token until the visitor has signed in.
    private static readonly BrowserCookie Anonymous = new("form");

    public AntiforgeryTokenSet GetAndStoreTokens(HttpContext httpContext)
    {
        var secret = SecretOf(httpContext);
        if (secret is null)
        {
            Anonymous.Write(httpContext, secret = Token.New());
        }

        return new(Hash(secret), cookieToken: null, Field, headerName: null);
    }

    public AntiforgeryTokenSet GetTokens(HttpContext httpContext) => GetAndStoreTokens(httpContext);

    public void SetCookieTokenAndHeader(HttpContext httpContext) => GetAndStoreTokens(httpContext);

    public async Task<bool> IsRequestValidAsync(HttpContext httpContext) =>
        SecretOf(httpContext) is { } secret
        && httpContext.Request.HasFormContentType
        && (await httpContext.Request.ReadFormAsync(httpContext.RequestAborted))[Field] is [{ } sent]
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(Hash(secret)), Encoding.UTF8.GetBytes(sent));

    public async Task ValidateRequestAsync(HttpContext httpContext)
    {
        if (!await IsRequestValidAsync(httpContext))
        {
            throw new InputException("", "Nothing was changed: that form is from another site, or from before you last signed "
                + "in. Go back, copy what you typed, and reload the page.");
        }
    }

    private static string? SecretOf(HttpContext http) => BrowserCookie.Token.Read(http) ?? Anonymous.Read(http);

    private static string Hash(string secret) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), "form"u8));
}
