using System.Text.Json.Serialization;
using Biosweep.Grains.Experiments;
using Biosweep.Grains.Recordings;

namespace Biosweep.Grains;

/// <summary>How the libraries' and the grains' records are stored, hashed and carried across calls.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(SweepPlan))]
[JsonSerializable(typeof(ExperimentState))]
[JsonSerializable(typeof(RowRecipe))]
internal sealed partial class GrainJson : JsonSerializerContext;
