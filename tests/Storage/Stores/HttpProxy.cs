using System.Net;

namespace Biosweep.Tests.Storage.Stores;

/// <summary>Stands before a server on loopback, and can lose its answers.</summary>
internal sealed class HttpProxy : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly HttpClient _server;

    public HttpProxy(string target)
    {
        _server = new() { BaseAddress = new(target) };
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Processes.FreePort()}/";

    /// <summary>Given a request and the server's status, the status with no body that the client gets instead, if any.</summary>
    public Func<HttpListenerRequest, HttpStatusCode, HttpStatusCode?> Replace { get; set; } = (_, _) => null;

    public void Dispose()
    {
        _listener.Close();
        _server.Dispose();
    }

    private async Task ServeAsync()
    {
        while (await _listener.GetContextAsync() is { Request: var asked, Response: var told })
        {
            using var body = new MemoryStream();
            await asked.InputStream.CopyToAsync(body);
            using var request = new HttpRequestMessage(new(asked.HttpMethod), asked.RawUrl);
            request.Content = asked.HttpMethod == "PUT" ? new ByteArrayContent(body.ToArray()) : null;
            foreach (var name in asked.Headers.AllKeys.OfType<string>())
            {
                _ = request.Headers.TryAddWithoutValidation(name, asked.Headers[name])
                    || request.Content?.Headers.TryAddWithoutValidation(name, asked.Headers[name]) == true;
            }

            using var answer = await _server.SendAsync(request);
            foreach (var (name, values) in answer.Headers.NonValidated.Where(header => header.Key is "ETag" or ['x' or 'X', ..]))
            {
                told.Headers[name] = values.ToString();
            }

            var replaced = Replace(asked, answer.StatusCode);
            told.StatusCode = (int)(replaced ?? answer.StatusCode);
            told.Close(replaced is null ? await answer.Content.ReadAsByteArrayAsync() : [], willBlock: true);
        }
    }
}
