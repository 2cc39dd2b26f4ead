using Azure.Storage.Blobs;

namespace Biosweep.Storage.Blobs;

/// <summary>A site's way into its own container. It is a secret, and has no text form here.</summary>
internal sealed class UploadUrl
{
    private UploadUrl(BlobContainerClient container) => Container = container;

    public BlobContainerClient Container { get; }

    public string Site => Keys.SiteOf(Container.Name);

    /// <summary>The URL, or else null and what is wrong with it.</summary>
    /// <param name="text">What the user gave.</param>
    /// <param name="fault">A sentence or two.</param>
    /// <param name="configured">An account that this machine is set up to use. Its own server may be unencrypted.</param>
    public static UploadUrl? Parse(string text, out string fault, StorageAccount? configured = null)
    {
        fault = "This is no upload URL. It starts with https:// and names a container site-NAME.";
        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https")
            || !IsSiteContainer(url.Segments[^1]))
        {
            return null;
        }

        if (!url.Query.Contains("sig=", StringComparison.Ordinal))
        {
            fault = "The upload URL has lost its signature. Put it in quotes, or the shell cuts it at the first &.";
            return null;
        }

        fault = "The upload URL is not encrypted. Outside this machine it has to start with https://.";
        var isConfigured = url.GetLeftPart(UriPartial.Authority) == configured?.Blobs.Uri.GetLeftPart(UriPartial.Authority);
        return url.Scheme == Uri.UriSchemeHttps || url.IsLoopback || isConfigured
            ? new(new(url, StorageAccount.Retrying(new BlobClientOptions())))
            : null;
    }

    private static bool IsSiteContainer(string name) => Keys.IsSite(name) && Keys.IsPlainName(Keys.SiteOf(name));
}
