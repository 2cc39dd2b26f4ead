using System.Text.Json.Serialization;

namespace Biosweep.Storage.Access;

/// <summary>Someone who may use a hub.</summary>
/// <param name="Name">What the audit log calls them. It is never given to anyone else.</param>
/// <param name="Role">What they may do.</param>
/// <param name="Site">A contributor's site.</param>
/// <param name="Datasets">A researcher's grants.</param>
/// <param name="Expires">When their token ends.</param>
/// <param name="Revoked">Whether it was ended sooner.</param>
internal sealed record Person(
    string Name, Role Role, string? Site, IReadOnlyList<string> Datasets, DateTimeOffset Expires, bool Revoked = false)
{
    /// <summary>The name of whoever works on the store itself, or started a hub on their own laptop.</summary>
    public const string Local = "local";

    /// <summary>The name of a caller whose token is nobody's.</summary>
    public const string Unknown = "unknown";

    public bool IsActive(DateTimeOffset now) => !Revoked && now < Expires;
}

[JsonConverter(typeof(JsonStringEnumConverter<Role>))]
internal enum Role
{
    [JsonStringEnumMemberName("contributor")]
    Contributor,

    [JsonStringEnumMemberName("researcher")]
    Researcher,

    [JsonStringEnumMemberName("operator")]
    Operator,
}
