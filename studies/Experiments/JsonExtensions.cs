using System.Text.Json;

namespace Biosweep.Studies.Experiments;

/// <summary>What several commands' JSON has in common.</summary>
internal static class JsonExtensions
{
    extension(Utf8JsonWriter json)
    {
        /// <summary>Null stands for NaN and the infinities too, which JSON lacks.</summary>
        public void WriteNumberOrNull(string name, double? value)
        {
            if (value is { } number && double.IsFinite(number))
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        public void WriteList<T>(string name, IEnumerable<T> items, Action<T> writeValue)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                writeValue(item);
            }

            json.WriteEndArray();
        }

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
