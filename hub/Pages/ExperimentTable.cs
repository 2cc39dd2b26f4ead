using Biosweep.Application.Experiments;
using Biosweep.Hub.Shell;

namespace Biosweep.Hub.Pages;

/// <summary>How pages list experiments.</summary>
internal static class ExperimentTable
{
    public static Table<ExperimentStatus> Of(string caption) => new Table<ExperimentStatus>("experiments", caption)
        .Text("Study", one => one.Name, one => Links.Experiment(one.Id))
        .Text("Id", one => one.Id)
        .Text("Status", one => one.Withdrawn ? "closed" : one.Status, style: ToneOf)
        .Number("Progress", one => one.Total > 0 ? (double)one.Done / one.Total : null,
            one => one.IsDone ? "" : $"{Formats.Count(one.Done)} of {Wording.Count(one.Total, one.Stage[..^1])}")
        .Time("Submitted", one => one.SubmittedAt);

    public static string ToneOf(ExperimentStatus status) => status switch
    {
        { Withdrawn: true } or { Status: "cancelled" } => "plain",
        { IsRunning: true } => "busy",
        { IsDone: true } => "good",
        { Status: "failed" } => "bad",
        _ => "warn",
    };
}
