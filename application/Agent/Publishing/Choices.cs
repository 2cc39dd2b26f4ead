using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Application.Agent.Watching;
using Biosweep.Application.Uploading;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Agent.Publishing;

/// <summary>What a contributor chose on the page: the columns to leave out, the suspect ones to send, and the markers.</summary>
internal sealed record Choices(IReadOnlyList<string> Drop, IReadOnlyList<string> Keep, IReadOnlyList<string> Markers)
{
    /// <summary>The request with these choices too. Its own come first, and columns that have gone are passed over.</summary>
    public UploadRequest Join(UploadRequest request, FolderView view)
    {
        var open = view.Manifest.Columns.Where(column => !request.Columns.IsDecided(column)).ToList();
        return request with
        {
            Columns = new(request.Columns.Dropped.Union(Drop.Intersect(open)), request.Columns.Kept.Union(Keep.Intersect(open))),
            Markers = [.. request.Markers.Union(Markers)],
        };
    }
}

/// <summary>Keeps <see cref="Choices"/>, so that they hold for the agent without its page too.</summary>
internal sealed class ChoicesFile(string path)
{
    /// <exception cref="InputException">It is damaged. Going on without it would send what was left out.</exception>
    public Choices Read()
    {
        try
        {
            return !File.Exists(path) ? new([], [], [])
                : JsonSerializer.Deserialize(File.ReadAllBytes(path), ChoicesJson.Default.Choices) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(path, "This file is damaged. Delete it, and choose again which columns to leave out.");
        }
    }

    public void Write(Choices choices) =>
        OutputFile.Write(path, "choices", JsonSerializer.SerializeToUtf8Bytes(choices, ChoicesJson.Default.Choices));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Choices))]
internal sealed partial class ChoicesJson : JsonSerializerContext;
