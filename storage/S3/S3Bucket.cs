using System.Net;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Storage.S3;

/// <summary>A bucket on an S3 server, and the one way in which requests to it are timed, repeated and explained.</summary>
internal sealed class S3Bucket
{
    private const int SlowestBytesPerSecond = 128 << 10;

    private static readonly Retry Briefly = new(TimeSpan.FromMilliseconds(200), IsTransient) { Repeats = 3, BacksOff = true };

    private readonly string _host;

    private S3Bucket(string name, AmazonS3Client client, string host) => (Name, Client, _host) = (name, client, host);

    public string Name { get; }

    public AmazonS3Client Client { get; }

    /// <summary>The bucket of this name, with the server and keys that the <c>AWS_*</c> variables give.</summary>
    public static S3Bucket Open(string name, Func<string, string?> variables)
    {
        var credentials = Variable("AWS_SESSION_TOKEN") is { } session
            ? new SessionAWSCredentials(Required("AWS_ACCESS_KEY_ID"), Required("AWS_SECRET_ACCESS_KEY"), session)
            : (AWSCredentials)new BasicAWSCredentials(Required("AWS_ACCESS_KEY_ID"), Required("AWS_SECRET_ACCESS_KEY"));
        var region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION");

        // Left to find the keys, the region or the defaults mode itself, the SDK would ask a cloud's metadata address.
        var config = new AmazonS3Config
        {
            DefaultConfigurationMode = DefaultConfigurationMode.Standard,
            IgnoreConfiguredEndpointUrls = true,
            MaxErrorRetry = 0,

            // Not every server knows the newer checksums. The signature covers each request's bytes.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if ((Variable("AWS_ENDPOINT_URL_S3") ?? Variable("AWS_ENDPOINT_URL")) is not { } endpoint)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region ?? throw new InputException(
                "AWS_ENDPOINT_URL", "Set this to your S3 server's URL or, for Amazon's own, set AWS_REGION."));
            return new(name, new(credentials, config), $"Amazon S3 in {region}");
        }

        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new InputException("AWS_ENDPOINT_URL", "This has to be a URL such as https://s3.example.org:8333.");
        }

        (config.ServiceURL, config.ForcePathStyle, config.AuthenticationRegion) = (endpoint, true, region ?? "us-east-1");
        return new(name, new(credentials, config), url.Authority);

        string? Variable(string key) => variables(key)?.Trim() is { Length: > 0 } value ? value : null;

        string Required(string key) => Variable(key) ?? throw new InputException(
            key, "An S3 bucket needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. No other source of keys is tried.");
    }

    /// <summary>How long a request that carries this many bytes may take.</summary>
    public static TimeSpan TimeFor(long bytes) => TimeSpan.FromSeconds(60 + bytes / SlowestBytesPerSecond);

    /// <summary>
    /// Makes a request, a few times if need be, and turns the SDK's failures into the store's. The SDK's own retries are off:
    /// they leave out a body that breaks off, and it sets no time limit.
    /// </summary>
    /// <param name="request">Is given its deadline, which it extends once it knows how many bytes there are.</param>
    /// <param name="cancellation">Tells the caller's own cancellation from a timeout.</param>
    public async Task<T> SendAsync<T>(Func<CancellationTokenSource, Task<T>> request, CancellationToken cancellation)
    {
        try
        {
            return await Briefly.RunAsync(AttemptAsync, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
        catch (Exception fault) when (IsTransient(fault))
        {
            throw new StoreUnavailableException(fault switch
            {
                AmazonS3Exception { StatusCode: > 0 } failed => Answer(failed),
                HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                    $"The storage at {_host} cannot be reached by TLS. Check that this machine trusts its certificate.",
                _ => $"The storage at {_host} cannot be reached. Check that it is running, and the network.",
            });
        }
        catch (AmazonServiceException failed)
        {
            throw new StoreException(failed.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                ? $"The storage at {_host} refused the request ({failed.ErrorCode}). Check AWS_ACCESS_KEY_ID and "
                    + $"AWS_SECRET_ACCESS_KEY, what they may do in the bucket {Name}, and this machine's clock."
                : Answer(failed));
        }

        async Task<T> AttemptAsync()
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(TimeFor(0));
            return await request(deadline);
        }
    }

    // A server that is starting may not know its buckets yet, which must not pass for missing blobs.
    // MinIO answers 499 while it stops.
    private static bool IsTransient(Exception fault) => fault is AmazonServiceException failed
        ? (int)failed.StatusCode is < 300 or 408 or 429 or 499 or (>= 500 and not 501)
            || failed.ErrorCode is "NoSuchBucket" or "ConditionalRequestConflict" or "RequestTimeout" or "IncompleteBody"
        : fault is IOException or HttpRequestException or OperationCanceledException or TimeoutException
            or System.Net.Sockets.SocketException or AmazonClientException;

    private string Answer(AmazonServiceException failed) =>
        Sentence.Of($"The storage at {_host} answered {(int)failed.StatusCode} ({failed.ErrorCode}) for the bucket {Name}.");
}
