using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace Biosweep.Tests.Client.Housekeeping;

/// <summary>
/// A mock on loopback of an account with versions and soft delete, which Azurite lacks. It has one site, with no current blobs,
/// and its tables refuse every request.
/// </summary>
internal sealed class VersionedAccount : IDisposable
{
    private readonly HttpListener _listener = new();

    public VersionedAccount()
    {
        var root = $"http://127.0.0.1:{Processes.FreePort()}/";
        ConnectionString = $"AccountName=a;AccountKey=AAAA;BlobEndpoint={root}a;TableEndpoint={root}tables";
        _listener.Prefixes.Add(root);
        _listener.Start();
        _ = ServeAsync();
    }

    public string ConnectionString { get; }

    /// <summary>By blob name, the state of its one earlier version: "kept", "held" or "soft-deleted".</summary>
    public ConcurrentDictionary<string, string> Versions { get; } = [];

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (true)
        {
            var context = await _listener.GetContextAsync();
            var (status, body) = Answer(context.Request);
            context.Response.StatusCode = status;
            context.Response.Headers["x-ms-error-code"] = status == 403 ? "AuthorizationPermissionMismatch" : "BlobNotFound";
            context.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: false);
        }
    }

    private (int Status, string Body) Answer(HttpListenerRequest request) =>
        (request.HttpMethod, request.Url!.AbsolutePath.Split('/', 4, StringSplitOptions.RemoveEmptyEntries)) switch
        {
            (_, ["tables", ..]) => (403, ""),
            ("GET", ["a"]) => Listing("<Containers><Container><Name>site-north</Name><Properties/></Container></Containers>"),
            ("GET", ["a", "site-north"]) when request.Url.Query.Contains("versions", StringComparison.OrdinalIgnoreCase) =>
                Listing($"<Blobs>{string.Concat(Versions.Select(Item))}</Blobs>"),
            ("GET", ["a", "site-north"]) => Listing("<Blobs/>"),
            ("DELETE", ["a", "site-north", var folder, var name]) when request.QueryString["versionid"] == "v1" =>
                (Versions.TryUpdate($"{folder}/{name}", "soft-deleted", "kept") ? 202 : 409, ""),
            ("PUT", _) => (201, ""),
            _ => (404, ""),
        };

    private static (int, string) Listing(string items) => (200, $"<EnumerationResults>{items}<NextMarker/></EnumerationResults>");

    private static string Item(KeyValuePair<string, string> version) =>
        $"<Blob><Name>{version.Key}</Name><VersionId>v1</VersionId>" + (version.Value == "soft-deleted"
            ? "<Deleted>true</Deleted><Properties><RemainingRetentionDays>7</RemainingRetentionDays></Properties></Blob>"
            : "<Properties/></Blob>");
}
