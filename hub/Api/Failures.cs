using Biosweep.Hub.Access;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Biosweep.Hub.Api;

/// <summary>The one place where exceptions become statuses and sentences.</summary>
internal static class Failures
{
    /// <summary>A fault of the hub's own machine is not described, since its message may hold paths or keys.</summary>
    public static Failure Of(Exception fault) => fault switch
    {
        RefusalException refusal => Of(refusal.Status, refusal.Problems),
        InputException wrong => Of(Status400BadRequest, wrong.Problems),
        StudyFailedException failed => Of(Status409Conflict, failed.Problems),
        BadHttpRequestException { StatusCode: Status413PayloadTooLarge } => Of(Status413PayloadTooLarge, HubLimits.TooLarge),
        BadHttpRequestException bad => Of(bad.StatusCode, $"The request is not as {Protocol.Root}/openapi.json describes it."),
        StoreUnavailableException => Of(Status503ServiceUnavailable, "The hub cannot reach its storage."),
        DamagedBlobException or NewerFormatException => Of(Status500InternalServerError, $"{fault.Message} Tell the operator."),
        StoreException => Of(Status500InternalServerError, "The hub's storage refused, so that was not done. Tell the operator."),
        _ => Of(Status500InternalServerError, $"The hub failed ({fault.GetType().Name}). Tell the operator, whose log has more."),
    };

    public static Failure Of(int status, string message) => Of(status, [new Problem("", message)]);

    /// <summary>Answers a program in JSON and a browser with a page.</summary>
    public static Task AnswerAsync(this Failure failure, HttpContext http) =>
        http.IsForPage ? new RefusalException(failure.Status, failure.Problems).ShowAsync(http)
            : failure.WriteAsync(http.Response);

    public static Task WriteAsync(this Failure failure, HttpResponse response)
    {
        response.StatusCode = failure.Status;
        response.Headers.WWWAuthenticate = failure.Status == Status401Unauthorized ? TokenAuthentication.Name : null;
        return response.WriteAsJsonAsync(failure, ApiJson.Default.Failure, "application/problem+json");
    }

    private static Failure Of(int status, IReadOnlyList<Problem> problems) =>
        new(status, ReasonPhrases.GetReasonPhrase(status), problems);
}
