using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;
using Biosweep.Storage.Access;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Operators;

[Needs(Operation.Audit)]
internal sealed class AuditPage(OperatorActions operators) : ShellPage
{
    [FromQuery(Name = "user")]
    public string? Person { get; set; }

    [FromQuery]
    public string? Dataset { get; set; }

    [FromQuery]
    public DateOnly? Since { get; set; }

    public TablePage Entries { get; private set; } = null!;

    protected override async Task LoadAsync()
    {
        var filter = new AuditFilter(Person?.Trim(), Dataset?.Trim(), Since?.ToDateTime(default, DateTimeKind.Utc));
        Entries = new Table<AuditEntry>("entries", "Entries") { PageSize = 50, Empty = "None matches. Clear a filter above." }
            .Text("Time", one => Sentence.Of($"{one.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC"))
            .Text("Person", one => one.User)
            .Text("Action", one => one.Action)
            .Text("Outcome", one => one.Allowed ? "allowed" : "refused", style: one => one.Allowed ? "plain" : "bad")
            .Text("Datasets", one => string.Join(", ", one.Datasets))
            .Text("Experiment", one => one.Experiment)
            .Text("Detail", one => one.Detail)
            .Show([.. (await operators.AuditAsync(filter, Aborted)).Reverse()], Request);
    }
}
