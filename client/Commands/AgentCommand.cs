using System.CommandLine;
using Biosweep.Application.Agent;
using Biosweep.Application.Uploading;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Runs a site's agent.</summary>
internal sealed class AgentCommand : Verb
{
    private readonly Argument<string> _manifest = new("manifest") { Description = "A manifest, or the folder that holds it." };
    private readonly Option<string?> _dataset = Valued<string?>("--dataset", "NAME", "The dataset's name, which studies use.");
    private readonly Option<bool> _keep = Flag("--keep-signals", "Send no signal, but the features that the policy allows.");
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
            "biosweep agent exports --dataset lumbar --keep-signals --to \"$URL\"")
    {
        Add(_manifest, _dataset, _keep, _once, _replace, _quiet, _state, _policy, _markers);
        _columns = new(this);
        _destination = new(this);
    }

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

        terminal.Note($"Watching {settings.Upload.ManifestPath} for {agent.Dataset} at {agent.Site}. "
            + (settings.KeepsSignals ? $"Signals stay here; the policy is {agent.State.PolicyPath}." : "Signals are sent."));
        await agent.RunAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return 0;
    }

    private AgentSettings SettingsOf(ParseResult args)
    {
        var (once, keep, quiet) = (args.GetValue(_once), args.GetValue(_keep), args.GetValue(_quiet));
        var upload = new UploadRequest(args.GetRequiredValue(_manifest), args.GetValue(_dataset))
        {
            Add = !args.GetValue(_replace),
            Markers = args.GetValue(_markers) ?? [],
            Columns = _columns.Choice(args),
        };
        Problem? problem = !upload.Add && !once ? new(_replace.Name, "It drops recordings, so it needs --once.")
            : args.GetValue(_policy) is not null && !keep ? new(_policy.Name, "A policy holds only with --keep-signals.")
            : quiet is not (null or (>= 0 and <= 86400)) ? new(_quiet.Name, "It must be from 0 to 86400 seconds.")
            : !File.Exists(upload.ManifestPath)
                ? new(upload.ManifestPath, "There is no such manifest. `biosweep upload FOLDER` drafts one.")
            : null;
        return problem is not null ? throw new InputException([problem]) : new(upload)
        {
            KeepsSignals = keep,
            Once = once,
            Quiet = quiet is { } seconds ? TimeSpan.FromSeconds(seconds) : AgentSettings.UsualQuiet,
            StateFolder = args.GetValue(_state),
            Policy = args.GetValue(_policy),
        };
    }
}
