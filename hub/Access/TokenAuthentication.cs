using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biosweep.Hub.Access;

/// <summary>Finds who sent a request from its token, and leaves their <see cref="Credentials"/> in its features.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, TokenChecker tokens)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Bearer";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // The API takes no cookie, as it has no defence against forged requests.
        var token = Request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var bearer]
            && scheme.Equals(Name, StringComparison.OrdinalIgnoreCase) ? bearer
            : Context.IsForPage ? BrowserCookie.Token.Read(Context)
            : null;
        if (token is null)
        {
            return AuthenticateResult.NoResult();
        }

        var credentials = await tokens.CheckAsync(token.Trim(), Context.RequestAborted);
        Context.Features.Set(credentials);
        return credentials is { IsValid: true, Person.Name: var name }
            ? AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.Name, name)], Name)), Name))
            : AuthenticateResult.NoResult();
    }
}
