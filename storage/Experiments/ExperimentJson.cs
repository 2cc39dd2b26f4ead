using System.Text.Json.Serialization;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>How the libraries' and the grains' records are stored, hashed and carried across calls.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(SweepPlan))]
[JsonSerializable(typeof(ExperimentState))]
[JsonSerializable(typeof(RowRequest))]
internal sealed partial class ExperimentJson : JsonSerializerContext;
