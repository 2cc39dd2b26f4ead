using System.CommandLine;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Hub;
using Biosweep.Hub.Hosting;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Runs the hub.</summary>
internal sealed class ServeCommand : Verb
{
    private readonly Option<int?> _requests = Valued<int?>(
        "--requests-per-minute", "N", $"The most from one person. By default {HubLimits.UsualRequestsPerMinute}.");
    private readonly Option<int?> _running = Valued<int?>(
        "--running-per-person", "N", $"The most experiments at once. By default {HubLimits.UsualRunningPerPerson}.");
    private readonly ListenOptions _listen;
    private readonly BackendOptions _backend;

    public ServeCommand()
        : base(
            "serve",
            "Run the hub, with its pages and API, until it is told to stop.",
            "biosweep serve",
            "biosweep serve --address 0.0.0.0 --port 443 --certificate hub.pem --key hub.key")
    {
        _listen = new(this);
        Add(_requests, _running);
        _backend = new(this);
    }

    public override TimeSpan TimeToStop => TimeSpan.FromSeconds(10);

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var limits = new HubLimits(
            Positive(_requests) ?? HubLimits.UsualRequestsPerMinute, Positive(_running) ?? HubLimits.UsualRunningPerPerson);
        await using var backend = _backend.Choose(args, withFlags: false);
        var hub = new HubServer(backend, _listen.Choice(args)) { Limits = limits };
        await using var server = await hub.StartAsync(cancellation);
        terminal.Say(server.Url.GetLeftPart(UriPartial.Authority));
        if (hub.LocalToken is { } token)
        {
            terminal.Say($"To use it in a browser, open {server.Url}sign-in?token={token}");
        }

        await terminal.Out.FlushAsync(cancellation);
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return 0;

        int? Positive(Option<int?> option) =>
            args.GetValue(option) < 1 ? throw new InputException(option.Name, "It must be 1 or more.") : args.GetValue(option);
    }
}
