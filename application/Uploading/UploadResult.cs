using System.Text.Json.Serialization;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Uploading;

internal sealed record UploadResult(string Dataset, IReadOnlyList<SiteUpload> Sites, IReadOnlyList<Notice> Warnings);

/// <summary>What an upload did at one site. A dry run has no version.</summary>
internal sealed record SiteUpload : DatasetSummary
{
    public SiteUpload(DatasetSummary summary)
        : base(summary)
    {
    }

    [JsonPropertyOrder(1)]
    public int Sent { get; init; }

    [JsonPropertyOrder(1)]
    public long SentBytes { get; init; }

    [JsonPropertyOrder(1)]
    public required VersionChanges Changes { get; init; }

    [JsonIgnore]
    public bool IsNew { get; init; }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(UploadResult))]
internal sealed partial class UploadJson : JsonSerializerContext;
