using Biosweep.Storage.Access;

namespace Biosweep.Hub.Access;

/// <summary>Whose a token is, if anybody's, and whether it still holds.</summary>
internal sealed record Credentials(Person? Person, bool IsValid)
{
    /// <summary>What the audit log says of a token that does not.</summary>
    public string Reason => Person is null ? "unknown token" : "ended token";

    /// <summary>What to tell someone whose token does not.</summary>
    public string Fault => Person switch
    {
        null => "The hub does not know this token. Check that it is whole, or ask the operator for a new one.",
        { Revoked: true } => "The token was revoked. Ask the hub's operator.",
        _ => "The token has expired. Ask the hub's operator for a new one.",
    };
}
