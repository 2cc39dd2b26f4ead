using Biosweep.Application.Contributing;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Site;

/// <summary>Asks before a subject is withdrawn.</summary>
internal sealed class WithdrawPage(Contribution site) : SitePage
{
    [FromQuery]
    public string Subject { get; set; } = "";

    /// <summary>Null if the last version does not list the subject, which earlier ones may.</summary>
    public HeldSubject? Held { get; private set; }

    /// <summary>Set once it is done, if there is more to know than fits in a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public Task<IActionResult> OnPostAsync() => TryAsync(async () =>
    {
        Warnings = [.. (await site.WithdrawAsync(Subject, Aborted)).Warnings.Select(warning => warning.Message)];
        return Warnings.Count > 0 ? Page() : Done("/sent", $"Subject {Subject} is withdrawn.");
    });

    protected override async Task LoadAsync() =>
        Held = (await site.HoldingsAsync(Aborted)).Subjects.FirstOrDefault(subject => subject.Code == Subject);
}
