using System.Text.Json.Serialization;
using Biosweep.Studies.Datasets;

namespace Biosweep.Storage.Datasets;

/// <summary>A manifest, and where it was found.</summary>
internal sealed record DatasetVersion(string Name, int Version, string Hash, DateTimeOffset Written, DatasetManifest Manifest)
{
    /// <summary>The manifest as it is stored, with what was withdrawn since.</summary>
    public DatasetManifest Stored { get; init; } = Manifest;

    /// <summary>The stored lines that <see cref="Manifest"/> leaves out, because they were withdrawn since.</summary>
    public IReadOnlyList<DatasetEntry> Withdrawn { get; init; } = [];
}

/// <summary>What a withdrawal holds. Its key says what it withdraws.</summary>
/// <param name="Recordings">The hashes of a subject's recordings, by which they are known once no version names them.</param>
/// <param name="KeptIn">
/// The site's other datasets that listed some of them at the time. They are withdrawn from all the rest; if this is null, from
/// no other dataset.
/// </param>
internal sealed record Withdrawal(
    IReadOnlyList<string> Recordings,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<string>? KeptIn = null);

/// <summary>Says that an upload is about to publish this version of a dataset, with the recordings of these hashes.</summary>
internal sealed record UploadClaim(string Dataset, int Version, IReadOnlyList<string> Recordings);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(DatasetManifest))]
[JsonSerializable(typeof(Withdrawal))]
[JsonSerializable(typeof(UploadClaim))]
internal sealed partial class DatasetJson : JsonSerializerContext;
