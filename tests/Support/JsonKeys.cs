using System.Text.Json.Nodes;

namespace Biosweep.Tests.Support;

internal static class JsonKeys
{
    /// <summary>The path of every key, as <c>surface.py</c> writes it.</summary>
    public static IEnumerable<string> Of(JsonNode? node, string at = "") => (node switch
    {
        JsonObject map => map.SelectMany(entry => Of(entry.Value, $"{at}/{entry.Key}")),
        JsonArray list => list.SelectMany(item => Of(item, $"{at}[]")),
        _ => [],
    }).Append(at);
}
