using System.Net;
using System.Security.Cryptography;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Fetching;

/// <summary>Downloads the files of one folder on a server. A file gets its name only once its checksum is right.</summary>
internal sealed class Downloader(Uri source) : IDisposable
{
    private const int MostListBytes = 4 << 20;

    // Twenty times the largest record of any database, so that a wrong server cannot fill the disk with one answer.
    private const long MostFileBytes = 256 << 20;

    private static readonly TimeSpan StallTimeout = TimeSpan.FromSeconds(60);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !source.IsLoopback })
    {
        Timeout = StallTimeout,
        MaxResponseContentBufferSize = MostListBytes,
        DefaultRequestHeaders = { UserAgent = { new(new System.Net.Http.Headers.ProductHeaderValue("biosweep")) } },
    };

    public async Task<string> ReadTextAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return System.Text.Encoding.UTF8.GetString(await _http.GetByteArrayAsync(new Uri(source, name), cancellation));
        }
        catch (Exception fault) when (IsNetworkFault(fault, cancellation))
        {
            throw Failure(name, fault, "Check the connection and the base URL.");
        }
    }

    /// <summary>Makes the folder hold the file as published, going on from any part of it. False if it did already.</summary>
    public async Task<bool> EnsureAsync(PublishedFile file, string folder, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, file.Name);
        if (File.Exists(path))
        {
            await using var present = File.OpenRead(path);
            if (await MatchesAsync(present, file, cancellation))
            {
                return false;
            }
        }

        var partPath = path + ".part";
        await using (var part = new FileStream(partPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None))
        {
            await CompleteAsync(file, part, cancellation);
        }

        File.Move(partPath, path, overwrite: true);
        return true;
    }

    public void Dispose() => _http.Dispose();

    private async Task CompleteAsync(PublishedFile file, FileStream part, CancellationToken cancellation)
    {
        // A resumed part may be what was wrong, but a whole download that is wrong will be wrong again.
        var isResumed = false;
        var retry = new Retry(TimeSpan.Zero, fault => fault is FetchException
            ? isResumed
            : IsNetworkFault(fault, cancellation)
                && fault is not HttpRequestException { StatusCode: < HttpStatusCode.InternalServerError });
        try
        {
            await (retry with { Repeats = 3 }).RunAsync(AttemptAsync, cancellation);
        }
        catch (Exception fault) when (IsNetworkFault(fault, cancellation))
        {
            throw Failure(file.Name, fault, "Run the command again to go on from here.");
        }

        async Task AttemptAsync()
        {
            isResumed = part.Length > 0;
            await AppendAsync(file.Name, part, cancellation);
            if (!await MatchesAsync(part, file, cancellation))
            {
                part.SetLength(0);
                throw new FetchException(
                    $"{file.Name} does not match its published SHA-256, so it was not kept. Try again later.");
            }
        }
    }

    private async Task AppendAsync(string name, FileStream part, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(source, name));
        request.Headers.Range = part.Length > 0 ? new(part.Length, null) : null;
        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return;
        }

        // A server that does not do ranges sends the whole file.
        if (response.EnsureSuccessStatusCode().StatusCode != HttpStatusCode.PartialContent)
        {
            part.SetLength(0);
        }

        part.Seek(0, SeekOrigin.End);
        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var buffer = new byte[1 << 16];
        int count;
        do
        {
            stall.CancelAfter(StallTimeout);
            count = await ReadAsync(body, buffer, stall.Token);
            await part.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
        while (count > 0 && part.Length <= MostFileBytes);
    }

    // Tells a dropped connection from a full disk, which is an IOException too.
    private static async ValueTask<int> ReadAsync(Stream body, byte[] buffer, CancellationToken cancellation)
    {
        try
        {
            return await body.ReadAsync(buffer, cancellation);
        }
        catch (IOException fault)
        {
            throw new HttpRequestException("The connection was lost.", fault);
        }
    }

    private static async Task<bool> MatchesAsync(FileStream content, PublishedFile file, CancellationToken cancellation)
    {
        content.Position = 0;
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(content, cancellation)) == file.Hash;
    }

    private static bool IsNetworkFault(Exception fault, CancellationToken cancellation) =>
        fault is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested;

    private FetchException Failure(string name, Exception fault, string advice)
    {
        var cause = fault switch
        {
            HttpRequestException { StatusCode: { } status } => $"the server answered {(int)status}",
            OperationCanceledException => "the server stopped answering",
            _ => fault.Message.TrimEnd('.'),
        };

        // A mirror's URL may carry a password.
        var url = new Uri(source, name).GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
        return new($"Could not download {url} ({cause}). {advice}");
    }
}
