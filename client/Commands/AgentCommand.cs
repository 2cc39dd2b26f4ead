using System.CommandLine;
using Biosweep.Application.Agent;
using Biosweep.Application.Contributing;
using Biosweep.Application.Uploading;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Hub.Site;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Runs a site's agent.</summary>
internal sealed class AgentCommand : Verb
{
    private readonly Argument<string> _manifest = new("manifest") { Description = "A manifest, or the folder that holds it." };
    private readonly Option<string?> _dataset = Valued<string?>("--dataset", "NAME", "The dataset's name, which studies use.");
    private readonly Option<bool> _keep = Flag("--keep-signals", "Send no signal, but the features that the policy allows.");
    private readonly Option<bool> _page = Flag("--page", "Serve a page on this computer, and send only when told to there.");
    private readonly Option<int?> _port = Valued<int?>("--port", "N", "The page's port; 0 for any.");
    private readonly Option<bool> _once = Flag("--once", "Publish what is ready, answer the open requests, and end.");
    private readonly Option<bool> _replace = Flag(
        "--replace", "With --once: drop the recordings that the manifest does not list.");
    private readonly Option<double?> _quiet = Valued<double?>(
        "--quiet-time", "S", $"Seconds that a file must stay the same. By default {AgentSettings.UsualQuiet.Seconds}.");
    private readonly Option<string?> _state = Valued<string?>(
        "--state", "DIR", "The folder for the agent's own files. By default .biosweep-agent/NAME beside the manifest.");
    private readonly Option<string?> _policy = Valued<string?>(
        "--policy", "FILE", "What studies may ask for. By default policy.yaml in the state folder, which is drafted.");
    private readonly Option<string[]> _markers = Valued<string[]>(
        "--keep-marker", "TEXT", "Send the markers with this text too; once for each.");
    private readonly ColumnOptions _columns;
    private readonly DestinationOptions _destination;

    public AgentCommand()
        : base(
            "agent",
            "At a site: keep a dataset up to date from a folder, and answer requests for features.",
            "biosweep agent exports --dataset lumbar --to \"$URL\"",
            "biosweep agent exports --dataset lumbar --keep-signals --to \"$URL\"",
            "biosweep agent exports --dataset lumbar --page")
    {
        Add(_manifest, _dataset, _keep, _page, _port, _once, _replace, _quiet, _state, _policy, _markers);
        _columns = new(this);
        _destination = new(this);
    }

    public override TimeSpan TimeToStop => TimeSpan.FromSeconds(7);

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var settings = SettingsOf(args);
        var destination = await _destination.OpenAsync(args, terminal, cancellation);
        using var agent = await SiteAgent.OpenAsync(destination, settings, terminal, TimeProvider.System);
        if (settings.Once)
        {
            await agent.RunOnceAsync(cancellation);
            return 0;
        }

        var signals = settings.KeepsSignals ? $"Signals stay here; the policy is {agent.State.PolicyPath}." : "Signals are sent.";
        terminal.Note($"The agent for {agent.Dataset} at {agent.Site} has started. {signals}");
        await (settings.HasPage ? ServeAsync(agent, args, terminal, cancellation) : UntilStopped(agent.RunAsync(cancellation)));
        return 0;
    }

    // Being told to stop is how an agent ends, and no failure.
    private static async Task UntilStopped(Task running) => await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    // A method of its own, so that an agent without a page does not load the web server.
    private async Task ServeAsync(SiteAgent agent, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var hub = _destination.Hub(args, terminal);
        using var site = new Contribution(agent, cancellation)
        {
            HubDatasets = hub is null ? null : stop => hub.DatasetsAsync(null, stop),
        };
        var (server, link) = await SiteServer.StartAsync(site, args.GetValue(_port), cancellation);
        await using (server)
        {
            terminal.Say(server.Url.GetLeftPart(UriPartial.Authority));
            terminal.Say($"To use it in a browser, open {link}");
            await terminal.Out.FlushAsync(cancellation);
            await UntilStopped(agent.AnswerAsync(cancellation));
        }
    }

    private AgentSettings SettingsOf(ParseResult args)
    {
        var (once, page, keep, quiet) = (args.GetValue(_once), args.GetValue(_page), args.GetValue(_keep), args.GetValue(_quiet));
        var upload = new UploadRequest(args.GetRequiredValue(_manifest), args.GetValue(_dataset))
        {
            Add = !args.GetValue(_replace),
            Markers = args.GetValue(_markers) ?? [],
            Columns = _columns.Choice(args),
        };
        Problem? problem = !upload.Add && !once ? new(_replace.Name, "It drops recordings, so it needs --once.")
            : args.GetValue(_policy) is not null && !keep ? new(_policy.Name, "A policy holds only with --keep-signals.")
            : quiet is not (null or (>= 0 and <= 86400)) ? new(_quiet.Name, "It must be from 0 to 86400 seconds.")
            : once && page ? new(_page.Name, "The page needs the agent to keep running, so leave out --once.")
            : args.GetValue(_port) is { } port && (!page || port is < 0 or > ushort.MaxValue)
                ? new(_port.Name, $"It goes with --page, and must be from 0 to {ushort.MaxValue}.")
            : !File.Exists(upload.ManifestPath) && !(page && upload.NeedsDraft)
                ? new(upload.ManifestPath, "There is no such manifest. Name its folder with --page to make one in a browser.")
            : null;
        return problem is not null ? throw new InputException([problem]) : new(upload)
        {
            KeepsSignals = keep,
            Once = once,
            HasPage = page,
            Quiet = quiet is { } seconds ? TimeSpan.FromSeconds(seconds) : AgentSettings.UsualQuiet,
            StateFolder = args.GetValue(_state),
            Policy = args.GetValue(_policy),
        };
    }
}
