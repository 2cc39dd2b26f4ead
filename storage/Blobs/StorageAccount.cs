using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace Biosweep.Storage.Blobs;

/// <summary>An Azure storage account, named by a connection string or by its URL with Entra ID.</summary>
internal sealed class StorageAccount
{
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(60);

    private StorageAccount(BlobServiceClient blobs) => Blobs = blobs;

    public BlobServiceClient Blobs { get; }

    /// <summary>How long one request may take.</summary>
    public TimeSpan RequestTimeout { get; private init; } = UsualTimeout;

    /// <summary>Null with Entra ID.</summary>
    public string? ConnectionString { get; private init; }

    /// <summary>Null with a connection string.</summary>
    public TokenCredential? Credential { get; private init; }

    /// <summary>The account, or null if the setting is neither kind. It holds a secret, so no message may quote it.</summary>
    public static StorageAccount? Parse(string setting, TimeSpan? requestTimeout = null)
    {
        if (Uri.TryCreate(setting.Trim(), UriKind.Absolute, out var url) && url.Scheme == Uri.UriSchemeHttps)
        {
            // Only here, when asked for: looking for credentials probes the cloud's metadata service.
            return url.Query.Length > 0 ? null : WithEntraId(url, new DefaultAzureCredential());
        }

        try
        {
            var blobs = new BlobServiceClient(setting.Trim(), Retrying(new BlobClientOptions(), requestTimeout));
            return new(blobs) { ConnectionString = setting.Trim(), RequestTimeout = requestTimeout ?? UsualTimeout };
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>A few quick retries. Longer outages are ridden out by the callers that can afford to wait.</summary>
    public static T Retrying<T>(T options, TimeSpan? requestTimeout = null)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = 3;
        options.Retry.Delay = TimeSpan.FromMilliseconds(200);
        options.Retry.NetworkTimeout = requestTimeout ?? UsualTimeout;
        return options;
    }

    private static StorageAccount WithEntraId(Uri url, TokenCredential credential) =>
        new(new BlobServiceClient(url, credential, Retrying(new BlobClientOptions()))) { Credential = credential };
}
