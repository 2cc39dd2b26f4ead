using System.Text.Json.Serialization;

namespace Biosweep.Application.Housekeeping;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(WithdrawalResult))]
[JsonSerializable(typeof(PruneResult))]
[JsonSerializable(typeof(IReadOnlyList<ListedDataset>), TypeInfoPropertyName = "Datasets")]
[JsonSerializable(typeof(IReadOnlyList<ListedSite>), TypeInfoPropertyName = "Sites")]
internal sealed partial class HousekeepingJson : JsonSerializerContext;
