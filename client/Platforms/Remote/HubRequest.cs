using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Biosweep.Client.Platforms.Remote;

/// <summary>A request that can be sent any number of times. Its path starts below the API's root.</summary>
internal sealed record HubRequest(HttpMethod Method, string Path)
{
    private const int LargeBytes = 1 << 20;

    public ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>One more header, which is left out if it has no value.</summary>
    public (string Name, string? Value) Header { get; init; }

    private string ContentType { get; init; } = "application/octet-stream";

    public static HubRequest Post<T>(string path, T value, JsonTypeInfo<T> type) =>
        new(HttpMethod.Post, path) { Body = JsonSerializer.SerializeToUtf8Bytes(value, type), ContentType = "application/json" };

    public HttpRequestMessage ToMessage()
    {
        var message = new HttpRequestMessage(Method, Path);
        if (Method != HttpMethod.Get)
        {
            message.Content = new ReadOnlyMemoryContent(Body) { Headers = { ContentType = new(ContentType) } };

            // Or a refusal that came while the body was being sent would look like a broken connection.
            message.Headers.ExpectContinue = Body.Length >= LargeBytes;
        }

        if (Header.Value is not null)
        {
            message.Headers.Add(Header.Name, Header.Value);
        }

        return message;
    }
}
