using System.Diagnostics;
using System.Net;
using System.Security.Authentication;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Hub;
using Biosweep.Hub.Api;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Client.Platforms.Remote;

/// <summary>
/// Requests to a hub. Each does no harm twice, so it is repeated while the hub is away or asks for a pause. A failure becomes the
/// exception that the use case threw there.
/// </summary>
internal sealed class HubConnection(HubAddress hub, IProgress<ProgressUpdate> progress) : IDisposable
{
    // A hub that has never answered is more likely misspelt than restarting.
    private const int FirstContactSeconds = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient _http = hub.CreateClient();
    private volatile bool _hasAnswered;
    private int _isWaiting;

    /// <summary>A name as one part of a path. Dots alone would be taken for a folder, and name nothing.</summary>
    public static string Part(string name) => name.Trim('.').Length == 0 ? "-" : Uri.EscapeDataString(name);

    public static string Query(params (string Name, object? Value)[] parameters) => "?" + string.Join('&', parameters
        .Where(parameter => parameter.Value is not null)
        .Select(parameter => $"{parameter.Name}={Uri.EscapeDataString(Sentence.Of($"{parameter.Value}"))}"));

    public Task<T> GetAsync<T>(string path, JsonTypeInfo<T> answer, CancellationToken cancellation) =>
        AskAsync(new(HttpMethod.Get, path), answer, cancellation);

    public async Task<T> AskAsync<T>(HubRequest request, JsonTypeInfo<T> answer, CancellationToken cancellation) =>
        Parse((await SendAsync(request, cancellation)).Body, answer) ?? throw NoHub();

    public async Task<HubAnswer> SendAsync(HubRequest request, CancellationToken cancellation)
    {
        if (request.Body.Length > HubLimits.UploadBytes)
        {
            throw new InputException("", HubLimits.TooLarge);
        }

        for (var since = Stopwatch.GetTimestamp(); ;)
        {
            try
            {
                var answer = await SendOnceAsync(request, cancellation);
                _isWaiting = 0;
                return answer;
            }
            catch (StoreUnavailableException outage)
            {
                var limit = Math.Min(OutageGuard.LimitSeconds(), _hasAnswered ? int.MaxValue : FirstContactSeconds);
                if (Stopwatch.GetElapsedTime(since).TotalSeconds >= limit)
                {
                    throw new StoreUnavailableException($"{outage.Message} Gave up after {limit} s. Nothing in it is lost.");
                }

                if (Interlocked.Exchange(ref _isWaiting, 1) == 0)
                {
                    progress.Warn($"{outage.Message} Waiting for it, for up to {limit} s.");
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }

    public void Dispose() => _http.Dispose();

    private static T? Parse<T>(byte[] json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<HubAnswer> SendOnceAsync(HubRequest request, CancellationToken cancellation)
    {
        try
        {
            using var message = request.ToMessage();
            using var response = await _http.SendAsync(message, cancellation);
            var body = await response.Content.ReadAsByteArrayAsync(cancellation);
            _hasAnswered = true;
            if (response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter.Delta: { } pause })
            {
                progress.Stage("Waiting for the hub's limit on requests", 0, 0);
                await Task.Delay(pause, cancellation);
                return await SendOnceAsync(request, cancellation);
            }

            ReportRemarks(response);
            var tag = response.Headers.ETag is { } given ? Uri.UnescapeDataString(given.Tag.Trim('"')) : null;
            return response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.PreconditionFailed
                ? new(response.StatusCode, body, tag)
                : throw FailureOf((int)response.StatusCode, Parse(body, ApiJson.Default.Failure)?.Problems);
        }
        catch (HttpRequestException fault) when (fault.InnerException is AuthenticationException)
        {
            throw new InputException(HubAddress.Option, $"The certificate of {hub.Url} is not trusted, or is for another name. "
                + $"If a private authority signed it, name that one's certificate in {HubAddress.AuthorityVariable}.");
        }
        catch (Exception fault) when (fault is HttpRequestException or IOException or OperationCanceledException
            && !cancellation.IsCancellationRequested)
        {
            throw new StoreUnavailableException($"The hub at {hub.Url} does not answer.");
        }
    }

    private void ReportRemarks(HttpResponseMessage response)
    {
        foreach (var (name, values) in response.Headers.NonValidated)
        {
            var isWarning = name.Equals(Protocol.WarningHeader, StringComparison.OrdinalIgnoreCase);
            if (isWarning || name.Equals(Protocol.NoteHeader, StringComparison.OrdinalIgnoreCase))
            {
                foreach (var remark in values.SelectMany(value => value.Split(',', StringSplitOptions.TrimEntries)))
                {
                    progress.Report(new Remark(Uri.UnescapeDataString(remark), isWarning));
                }
            }
        }
    }

    private Exception FailureOf(int status, IReadOnlyList<Problem>? problems) => (status, problems) switch
    {
        (502 or 503 or 504, _) =>
            new StoreUnavailableException(problems is [var first, ..] ? first.Message : $"The hub at {hub.Url} is away."),
        (_, null or []) => NoHub(status),
        (409 or >= 500, _) => new StudyFailedException(problems),
        _ => new InputException(problems),
    };

    private InputException NoHub(int status = 200) => new(
        HubAddress.Option,
        Sentence.Of($"{hub.Url} answers with status {status}, but not as a biosweep hub of this version. Check the address."));
}

internal sealed record HubAnswer(HttpStatusCode Status, byte[] Body, string? Tag);
