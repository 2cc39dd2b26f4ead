using Biosweep.Hub.Access;
using Biosweep.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Biosweep.Hub.Shell;

/// <summary>
/// A page. A change that succeeds leads to an address, so that Back and reload are safe. One that is refused shows the page
/// again, with the problems and with what was typed.
/// </summary>
internal abstract class ShellPage : PageModel
{
    private static readonly BrowserCookie Confirmation = new("said");

    /// <summary>The layout shows them above the page.</summary>
    public IReadOnlyList<Problem> Problems { get; protected set; } = [];

    protected CancellationToken Aborted => HttpContext.RequestAborted;

    public static RefusalException NoSuchPage() => Missing("There is no page at this address.");

    public static RefusalException Missing(string message) => new(StatusCodes.Status404NotFound, [new("", message)]);

    /// <summary>What the change before this page said of itself. It is given once.</summary>
    public static string? TakeConfirmation(HttpContext http)
    {
        var said = Confirmation.Read(http);
        if (said is not null)
        {
            Confirmation.Delete(http);
        }

        return said;
    }

    public virtual async Task<IActionResult> OnGetAsync()
    {
        await LoadAsync();
        return Page();
    }

    /// <summary>A field as it was sent, or else its first value.</summary>
    public string Typed(string field, string? first = null) =>
        Request.HasFormContentType && Request.Form.TryGetValue(field, out var sent) ? sent.ToString() : first ?? "";

    [NonHandler]
    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        if (context.HandlerMethod is null)
        {
            throw NoSuchPage();
        }

        if (ModelState.FirstOrDefault(field => field.Value is { AttemptedValue.Length: > 0, Errors.Count: > 0 }).Key is { } wrong)
        {
            throw new InputException(wrong, "The address or form has a value here that cannot be read.");
        }
    }

    /// <summary>Reads what the page shows.</summary>
    protected virtual Task LoadAsync() => Task.CompletedTask;

    /// <summary>Makes a change, or shows why it was refused.</summary>
    protected async Task<IActionResult> TryAsync(Func<Task<IActionResult>> change)
    {
        try
        {
            return await change();
        }
        catch (Exception fault) when (ProblemsOf(fault) is { } problems)
        {
            Problems = problems;
            await LoadAsync();
            return Page();
        }
    }

    /// <summary>Reads a part of the page that what was typed may be wrong for. The rest of the page is shown even so.</summary>
    protected async Task<T?> TryReadAsync<T>(Func<Task<T>> read)
        where T : class
    {
        try
        {
            return await read();
        }
        catch (Exception fault) when (fault is InputException or StudyFailedException)
        {
            Problems = [.. Problems.Union(ProblemsOf(fault)!)];
            return null;
        }
    }

    /// <summary>Goes to an address, whose page begins with a sentence on what was done.</summary>
    protected IActionResult Done(string address, string confirmation)
    {
        Confirmation.Write(HttpContext, confirmation[..Math.Min(confirmation.Length, 400)], TimeSpan.FromMinutes(1));
        return LocalRedirect(address);
    }

    protected static IReadOnlyList<Problem>? ProblemsOf(Exception fault) =>
        (fault as InputException)?.Problems ?? (fault as RefusalException)?.Problems ?? (fault as StudyFailedException)?.Problems;
}
