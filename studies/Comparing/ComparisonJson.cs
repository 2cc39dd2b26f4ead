using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Comparing;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, Converters = [typeof(IntervalAsPair)])]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(double[]), TypeInfoPropertyName = "Numbers")]
internal sealed partial class ComparisonJson : JsonSerializerContext;

/// <summary>An interval is a pair of numbers, as in the results.</summary>
internal sealed class IntervalAsPair : JsonConverter<Interval>
{
    public override Interval Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, ComparisonJson.Default.Numbers) is [var low, var high]
            ? new(low, high)
            : throw new JsonException("An interval is a pair of numbers.");

    public override void Write(Utf8JsonWriter writer, Interval value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, [value.Low, value.High], ComparisonJson.Default.Numbers);
}
