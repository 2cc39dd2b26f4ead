using System.Globalization;
using Biosweep.Application.Uploading;
using Biosweep.Client.Output;

namespace Biosweep.Client.Views;

/// <summary>Shows what an upload did.</summary>
internal static class UploadView
{
    private const int WarningsShown = 20;

    public static void Print(Terminal terminal, UploadResult result)
    {
        var (dataset, uploads, warnings) = result;
        var shown = Math.Max(WarningsShown, warnings.Count(warning => warning.Kind == "unreadable"));
        foreach (var warning in warnings.Take(shown))
        {
            terminal.Warn(warning.Message);
        }

        if (warnings.Count > shown)
        {
            terminal.Warn($"There are {warnings.Count - shown} more warnings; --json lists them all.");
        }

        foreach (var upload in uploads)
        {
            var outcome = upload.Version is null
                ? "Checked; nothing was sent."
                : string.Create(CultureInfo.InvariantCulture, $"Sent {upload.Sent} ({upload.SentBytes / 1e6:0.0##} MB). ")
                    + (upload.IsNew ? $"This is version {upload.Version}." : $"Version {upload.Version} is unchanged.");
            var size = $"{upload.Recordings} recordings of {upload.Subjects} subjects";
            terminal.Say($"{dataset} at {upload.Site}: {size}. {outcome}");
            var (added, changed, dropped) = upload.Changes;
            if (changed.Count + dropped.Count > 0 || added.Count < upload.Recordings + upload.Unreadable)
            {
                List(terminal, "Added", added);
                List(terminal, "Changed", changed);
                List(terminal, "Dropped", dropped);
            }
        }
    }

    private static void List(Terminal terminal, string change, IReadOnlyList<string> files)
    {
        if (files.Count > 0)
        {
            terminal.Say($"  {change} {files.Count}: {Wording.Few(files)}");
        }
    }
}
