using System.Text.Json;

namespace Biosweep.Client.Results;

/// <summary>Writes the arrays of the results' JSON.</summary>
internal static class JsonLists
{
    /// <summary>An array with an object for each item, whose properties <paramref name="write"/> writes.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
