using Biosweep.Application.Browsing;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;

namespace Biosweep.Hub.Pages;

/// <summary>The addresses by which pages lead to each other.</summary>
internal static class Links
{
    public static Link Datasets { get; } = new("Datasets", "/datasets");

    public static Link Experiments { get; } = new("Experiments", "/experiments");

    public static Link People { get; } = new("People", "/people");

    public static Link Monitor { get; } = new("System", "/system");

    public static string Dataset(DatasetChoice dataset, string part = "") => Address.Of(
        $"/datasets/{Uri.EscapeDataString(dataset.Name)}{part}", ("site", dataset.Site), ("version", dataset.Version));

    public static string? Recording(DatasetChoice dataset, DatasetRecording recording) =>
        recording.Entry.Content is null ? null : Dataset(dataset, $"/recordings/{recording.Id}");

    public static string Experiment(string id, string part = "") => $"/experiments/{id}{part}";
}
