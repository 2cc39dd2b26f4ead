using Biosweep.Application.Agent;
using Biosweep.Application.Monitoring;
using Biosweep.Hub.Access;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Shell;

namespace Biosweep.Hub.Pages.Operators;

[Needs(Operation.Monitor)]
internal sealed class MonitorPage(OperatorActions operators, ExperimentActions experiments) : ShellPage
{
    public IReadOnlyList<(string, string)> Facts { get; private set; } = [];

    public IReadOnlyList<TablePage> Tables { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        var (asked, measured) = (operators.SilosAsync(Aborted), operators.StorageAsync(Aborted));
        var running = Array.FindAll(await experiments.ListAsync(Aborted), one => one.IsRunning);
        var (agents, silos, storage) = (await operators.AgentsAsync(Aborted), await asked, await measured);
        Problems = silos is null ? [new("", "No silo answers, so no experiment can run. Start one with `biosweep silo`.")] : [];
        Facts =
        [
            ("Active silos", Formats.Count(silos?.Count(silo => silo.Status == "active") ?? 0)),
            ("Running experiments", Formats.Count(running.Length)),
            ("Agents online", Sentence.Of($"{agents.Count(agent => agent.IsRecent)} of {agents.Count}")),
            ("Storage used", Formats.Bytes(storage.Sum(use => use.Bytes))),
        ];
        Tables =
        [
            new Table<ListedSilo>("silos", "Silos")
                .Text("Machine", one => one.Host)
                .Text("Address", one => one.Address)
                .Text("Status", one => one.Status, style: one => one.Status == "active" ? "good" : "plain")
                .Time("Started", one => one.Started)
                .Show(silos ?? [], Request),
            ExperimentTable.Of("Running experiments").Show(running, Request),
            new Table<ListedAgent>("agents", "Sites' agents") { Empty = "No site has started an agent yet." }
                .Text("Site", one => one.Site)
                .Text("Dataset", one => one.Dataset)
                .Text("Status", one => one.IsRecent ? "online" : "silent", style: one => one.IsRecent ? "good" : "warn")
                .Text("Sends", one => one.KeepsSignals ? "features" : "signals")
                .Text("Version", one => one.Version)
                .Number("Open requests", one => one.OpenRequests)
                .Time("Last seen", one => one.LastSeen)
                .Show(agents, Request),
            new Table<StorageUse>("storage", "Storage")
                .Text("Container", one => one.Container)
                .Text("Holds", one => one.Folder)
                .Number("Files", one => one.Files)
                .Number("Size", one => one.Bytes, one => Formats.Bytes(one.Bytes))
                .Show(storage, Request),
        ];
    }
}
