using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Sites;

/// <summary>
/// Asks a site that keeps its signals for the features of some recordings. It is data, and names no code or path.
/// </summary>
/// <param name="Experiment">The experiment that wants them.</param>
/// <param name="Study">Its study's name.</param>
/// <param name="Methods">The versions that the site must compute with.</param>
/// <param name="Items">What to compute.</param>
internal sealed record FeatureRequest(string Experiment, string Study, MethodVersions Methods, IReadOnlyList<RequestItem> Items)
{
    /// <summary>Who submitted the study, if that was through a hub.</summary>
    public string? User { get; init; }
}

/// <summary>A recipe, and the hashes of the recordings to apply it to.</summary>
internal sealed record RequestItem(RowRecipe Recipe, IReadOnlyList<string> Recordings)
{
    /// <summary>Joins the recordings whose recipes are equal.</summary>
    public static List<RequestItem> Of(IEnumerable<(string Hash, RowRecipe Recipe)> wanted) =>
    [
        .. from one in wanted
           group one by JsonSerializer.Serialize(one.Recipe, SiteJson.Default.RowRecipe) into alike
           select new RequestItem(alike.First().Recipe, [.. alike.Select(one => one.Hash).Distinct()]),
    ];
}

/// <summary>A site's last word on a request: every answer is in its container, or else the reason why not.</summary>
internal sealed record Reply(string? Refusal);

/// <summary>Strict, since each side reads what the other wrote.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
[JsonSerializable(typeof(FeatureRequest))]
[JsonSerializable(typeof(Reply))]
[JsonSerializable(typeof(Heartbeat))]
internal sealed partial class SiteJson : JsonSerializerContext;
