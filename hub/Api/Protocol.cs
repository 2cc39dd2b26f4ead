using System.Text.Json.Serialization;
using Biosweep.Application.Access;
using Biosweep.Hub.Actions;
using Biosweep.Storage.Access;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Hub.Api;

/// <summary>What the hub and its client agree on beside the routes and their JSON.</summary>
internal static class Protocol
{
    public const string Root = "/api/v1";

    /// <summary>A submission that is repeated with the same value is one experiment.</summary>
    public const string IdempotencyKey = "Idempotency-Key";

    /// <summary>A subject's code, percent-encoded. It is in no URL, since proxies log those.</summary>
    public const string SubjectHeader = "Biosweep-Subject";

    /// <summary>A sentence for the user that comes with any answer, percent-encoded.</summary>
    public const string NoteHeader = "Biosweep-Note";

    /// <inheritdoc cref="NoteHeader"/>
    public const string WarningHeader = "Biosweep-Warning";
}

/// <summary>Why a request failed, as RFC 9457 has it, with each problem by itself.</summary>
internal sealed record Failure(int Status, string Title, IReadOnlyList<Problem> Problems)
{
    public string Detail => string.Join('\n', Problems);
}

internal sealed record Submitted(string Id);

internal sealed record Renewal(int Days = PeopleManager.UsualDays);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Failure))]
[JsonSerializable(typeof(Submitted))]
[JsonSerializable(typeof(Renewal))]
[JsonSerializable(typeof(BlobHash))]
[JsonSerializable(typeof(StudyRequest))]
[JsonSerializable(typeof(PruneRequest))]
[JsonSerializable(typeof(NewPerson))]
[JsonSerializable(typeof(GrantChange))]
[JsonSerializable(typeof(IssuedToken))]
[JsonSerializable(typeof(Person))]
[JsonSerializable(typeof(IReadOnlyList<BlobEntry>), TypeInfoPropertyName = "Blobs")]
[JsonSerializable(typeof(IReadOnlyList<string>), TypeInfoPropertyName = "Names")]
internal sealed partial class ApiJson : JsonSerializerContext;
