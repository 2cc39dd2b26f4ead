using System.Text.Json;
using Biosweep.Grains.Experiments;

namespace Biosweep.Client.Output;

/// <summary>The lists that several commands' JSON has in common.</summary>
internal static class JsonLists
{
    extension(Utf8JsonWriter json)
    {
        /// <summary>An array with an object for each item; with no name, as a value of its own.</summary>
        public void WriteObjects<T>(string? name, IEnumerable<T> items, Action<T> writeProperties)
        {
            if (name is not null)
            {
                json.WritePropertyName(name);
            }

            json.WriteStartArray();
            foreach (var item in items)
            {
                json.WriteStartObject();
                writeProperties(item);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        public void WriteExclusions(IEnumerable<Exclusion> excluded) => json.WriteObjects("excluded", excluded, gone =>
        {
            json.WriteString("site", gone.Site);
            json.WriteString("file", gone.File);
            json.WriteString("reason", gone.Reason);
        });

        public void WriteNotices(string name, IEnumerable<Notice> notices) => json.WriteObjects(name, notices, notice =>
        {
            json.WriteString("kind", notice.Kind);
            json.WriteString("message", notice.Message);
        });
    }
}
