using System.Text.Json.Serialization;
using Biosweep.Studies.Datasets;

namespace Biosweep.Storage.Datasets;

/// <summary>A manifest, and where it was found.</summary>
internal sealed record DatasetVersion(string Name, int Version, string Hash, DateTimeOffset Written, DatasetManifest Manifest)
{
    /// <summary>The stored lines that <see cref="Manifest"/> leaves out, because their subjects were withdrawn since.</summary>
    public IReadOnlyList<DatasetEntry> Withdrawn { get; init; } = [];
}

/// <summary>What a withdrawal holds. Its key says what it withdraws.</summary>
/// <param name="Recordings">The hashes of a subject's recordings, by which they are known once no version names them.</param>
internal sealed record Withdrawal(IReadOnlyList<string> Recordings);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(DatasetManifest))]
[JsonSerializable(typeof(Withdrawal))]
internal sealed partial class DatasetJson : JsonSerializerContext;
