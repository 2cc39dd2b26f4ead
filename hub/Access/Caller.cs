using System.Collections.Concurrent;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Grains;
using Biosweep.Storage.Access;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Access;

/// <summary>The person behind one request: what they see, what is logged of them, and what they are to be told.</summary>
internal sealed class Caller(
    IHttpContextAccessor accessor, Backend shared, ExperimentOrigins origins, AuditLog audit, RecentEntries recent,
    TimeProvider time)
    : IProgress<ProgressUpdate>, IAsyncDisposable
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMinutes(10);

    private readonly Credentials? _credentials = accessor.HttpContext?.Features.Get<Credentials>();
    private Backend? _backend;

    public Person Person => _credentials is { IsValid: true, Person: { } person }
        ? person
        : throw new InvalidOperationException("The route has to need an operation.");

    /// <summary>The hub's backend as this person sees it.</summary>
    public Backend Backend => _backend ??= new BackendView(shared, new VisibleStore(shared.Store, Person, origins))
    {
        Owns = async id => Person.Owns(await origins.OfAsync(id)),
        Grants = dataset => Person.MayUse(dataset),
    };

    /// <summary>The notes and warnings of the use cases so far.</summary>
    public ConcurrentQueue<Remark> Remarks { get; } = [];

    public void Report(ProgressUpdate value)
    {
        if (value is Remark remark)
        {
            Remarks.Enqueue(remark);
        }
    }

    /// <exception cref="RefusalException">Their role does not allow it.</exception>
    public async Task RequireAsync(Operation operation)
    {
        if (!Person.May(operation))
        {
            throw await RefuseRoleAsync(operation);
        }
    }

    /// <summary>The audit entry of an operation, to which its subject can be added.</summary>
    public AuditEntry Entry(Operation operation) =>
        new(time.GetUtcNow(), _credentials?.Person?.Name ?? Person.Unknown, operation.ToString().ToLowerInvariant(), true);

    /// <summary>Call it before the action, so that one which cannot be recorded is not done.</summary>
    public Task RecordAsync(AuditEntry entry) => audit.AppendAsync(entry, CancellationToken.None);

    /// <summary>Records looking at a thing once in ten minutes, however often it is sorted, paged, panned or zoomed.</summary>
    public Task RecordLookAsync(AuditEntry entry) => recent.RecordAsync(
        (entry.User, entry.Action, entry.Experiment, string.Join(' ', entry.Datasets), entry.Detail),
        LookPeriod,
        () => RecordAsync(entry));

    /// <summary>Records a refusal with a few words on why, and gives the exception to throw.</summary>
    public async Task<RefusalException> RefuseAsync(AuditEntry entry, string why, int status, params IReadOnlyList<Problem> told)
    {
        Telemetry.Refusals.Add(1, new KeyValuePair<string, object?>(Telemetry.OutcomeTag, why));
        await RecordAsync(entry with { Allowed = false, Detail = why });
        return new(status, told);
    }

    public Task<RefusalException> RefuseRoleAsync(Operation operation) => RefuseAsync(
        Entry(operation),
        "not in the role",
        StatusCodes.Status403Forbidden,
        new Problem("", operation == Operation.Files
            ? "Only whoever started biosweep on their own computer can use its files."
            : $"A {Person.Role.ToString().ToLowerInvariant()} is not allowed to do that. Ask the hub's operator."));

    public Task<RefusalException> RefuseTokenAsync(Operation operation) => RefuseAsync(
        Entry(operation),
        _credentials?.Reason ?? "no token",
        StatusCodes.Status401Unauthorized,
        new Problem("", _credentials?.Fault ?? "The hub needs a token. Its operator gives you one."));

    public ValueTask DisposeAsync() => _backend?.DisposeAsync() ?? default;
}
