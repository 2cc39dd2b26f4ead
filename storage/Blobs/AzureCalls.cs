using Azure;
using Azure.Identity;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Blobs;

/// <summary>Turns Azure's failures into the store's. Their own text can quote a signed request, so none of it is kept.</summary>
internal static class AzureCalls
{
    /// <summary>Whether the connection or a busy server is to blame, so that the same request may work later.</summary>
    public static bool IsTransient(Exception fault) =>
        fault is RequestFailedException { Status: < 300 or 408 or 429 or >= 500 }
            or AggregateException or IOException or HttpRequestException or OperationCanceledException;

    /// <param name="host">The server, for messages.</param>
    /// <param name="refusal">What to tell a user whose credentials are refused.</param>
    /// <param name="call">The requests.</param>
    /// <param name="cancellation">Tells the caller's own cancellation from a timeout.</param>
    public static async Task<T> GuardAsync<T>(string host, string refusal, Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call();
        }
        catch (RequestFailedException failed) when (failed.Status is 401 or 403)
        {
            throw new StoreException($"The storage at {host} refused the request ({failed.ErrorCode}). {refusal}");
        }
        catch (RequestFailedException failed) when (!IsTransient(failed))
        {
            throw new StoreException($"The storage at {host} answered {failed.Status} ({failed.ErrorCode}).");
        }
        catch (AuthenticationFailedException)
        {
            throw new StoreUnavailableException(
                "No Entra ID token could be had. Sign in with `az login`, or give this machine a managed identity.");
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested && IsTransient(fault))
        {
            throw new StoreUnavailableException(
                $"The storage at {host} cannot be reached. Check that it is running, and the network.");
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
