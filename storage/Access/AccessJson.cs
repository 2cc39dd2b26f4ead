using System.Text.Json.Serialization;

namespace Biosweep.Storage.Access;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(List<Account>))]
[JsonSerializable(typeof(IReadOnlyList<Person>), TypeInfoPropertyName = "People")]
[JsonSerializable(typeof(IReadOnlyList<AuditEntry>), TypeInfoPropertyName = "AuditEntries")]
internal sealed partial class AccessJson : JsonSerializerContext;
