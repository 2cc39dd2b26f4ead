using System.Net;

namespace Biosweep.Silo.Clustered;

/// <summary>
/// Answers <c>/alive</c> while the process runs, and <c>/health</c> while the silo takes work. It tells nothing else.
/// </summary>
internal sealed class HealthEndpoint : IDisposable
{
    private readonly HttpListener _listener = new();

    public HealthEndpoint(IPEndPoint endpoint, Func<bool> isReady)
    {
        _listener.Prefixes.Add($"http://{endpoint}/");
        if (endpoint.Address.Equals(IPAddress.Loopback))
        {
            // The listener matches requests by the name that they ask for.
            _listener.Prefixes.Add($"http://localhost:{endpoint.Port}/");
        }

        _listener.Start();
        _ = Task.Run(() => ServeAsync(isReady));
    }

    public void Dispose() => _listener.Close();

    private async Task ServeAsync(Func<bool> isReady)
    {
        while (_listener.IsListening)
        {
            try
            {
                var context = await _listener.GetContextAsync();
                context.Response.StatusCode = (int)(context.Request.Url?.AbsolutePath switch
                {
                    "/alive" => HttpStatusCode.OK,
                    "/health" => isReady() ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable,
                    _ => HttpStatusCode.NotFound,
                });
                context.Response.Close();
            }
            catch (Exception fault) when (fault is HttpListenerException or ObjectDisposedException or IOException)
            {
                // The caller hung up, or the listener has closed.
            }
        }
    }
}
