using System.CommandLine;
using Biosweep.Application;
using Biosweep.Client.Platforms;
using Biosweep.Client.Platforms.Local;
using Biosweep.Client.Platforms.Remote;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The options and variables that choose a hub, or else a backend.</summary>
internal sealed class PlatformOptions
{
    public const string ServerVariable = "BIOSWEEP_SERVER";

    private readonly Option<string?> _server = new(HubAddress.Option)
    {
        Description = $"A hub, for which {HubAddress.TokenVariable} holds your token. By default {ServerVariable}.",
        HelpName = "URL",
    };

    private readonly Option<string?> _tokenFile = new("--token-file")
    {
        Description = $"A file that holds the token, in place of {HubAddress.TokenVariable}.",
        HelpName = "FILE",
    };

    public PlatformOptions(Command command)
    {
        Backend = new(command);
        command.Add(_server);
        command.Add(_tokenFile);
    }

    public BackendOptions Backend { get; }

    /// <summary>Whether the command line itself names a platform.</summary>
    public bool IsGiven(ParseResult args) => Backend.IsGiven(args) || args.GetValue(_server) is not null;

    /// <summary>The hub, if one is chosen. An option outranks a variable, and the hub's variable the others.</summary>
    public HubAddress? Hub(ParseResult args)
    {
        var url = args.GetValue(_server);
        if (Backend.IsGiven(args))
        {
            return url is null ? null : throw new InputException("", "Give one of --workspace, --storage and --server.");
        }

        return url is null && string.IsNullOrWhiteSpace(url = Environment.GetEnvironmentVariable(ServerVariable))
            ? null
            : new(url, TokenOf(args.GetValue(_tokenFile)));
    }

    /// <inheritdoc cref="BackendOptions.OpenAsync"/>
    public async Task<IPlatform> OpenAsync(
        ParseResult args, IProgress<ProgressUpdate> progress, CancellationToken cancellation) =>
        Remote(args, progress) ?? (IPlatform)new LocalPlatform(await Backend.OpenAsync(args, progress, cancellation), progress);

    /// <summary>The platform, untouched so far.</summary>
    public IPlatform Choose(ParseResult args, IProgress<ProgressUpdate> progress) =>
        Remote(args, progress) ?? (IPlatform)new LocalPlatform(Backend.Choose(args), progress);

    private static string? TokenOf(string? file) => file is null ? Environment.GetEnvironmentVariable(HubAddress.TokenVariable)
        : File.Exists(file) ? File.ReadLines(file).FirstOrDefault()
        : throw new InputException(file, "There is no such file. It has to hold the token alone.");

    private RemotePlatform? Remote(ParseResult args, IProgress<ProgressUpdate> progress) => Hub(args) is { } hub
        ? new RemotePlatform(hub, progress)
        {
            Flags = BackendOptions.Flag(_server.Name, args.GetValue(_server) is null ? null : hub.Url)
                + BackendOptions.Flag(_tokenFile.Name, args.GetValue(_tokenFile)),
        }
        : null;
}
