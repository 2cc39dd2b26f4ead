using System.CommandLine;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The options and variables that choose a backend.</summary>
internal sealed class BackendOptions
{
    private const string WorkspaceVariable = "BIOSWEEP_WORKSPACE";

    private readonly Option<string?> _workspace = new("--workspace")
    {
        Description = $"The folder for recordings, caches and results. By default {WorkspaceVariable}, or else ./.biosweep.",
        HelpName = "DIR",
    };

    private readonly StorageOption _storage = new();

    public BackendOptions(Command command)
    {
        command.Add(_workspace);
        command.Add(_storage);
        command.Add(_storage.Membership);
    }

    /// <summary>Whether the command line itself names a backend.</summary>
    public bool IsGiven(ParseResult args) => args.GetValue(_workspace) is not null || args.GetValue(_storage) is not null;

    /// <summary>The backend, if its store is of a format that this version reads.</summary>
    public async Task<Backend> OpenAsync(ParseResult args, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var backend = Choose(args);
        await new OutageGuard(backend, progress).RunAsync(stop => StoredFormat.CheckAsync(backend.Store, stop), cancellation);
        return backend;
    }

    /// <summary>
    /// The backend, untouched so far. An option outranks a variable, and the storage's variable the workspace's.
    /// A hub goes without flags, which would put its paths in its messages.
    /// </summary>
    public Backend Choose(ParseResult args, bool withFlags = true)
    {
        var given = args.GetValue(_workspace);
        if (given is not null && args.GetValue(_storage) is not null)
        {
            throw new InputException("", "Give --workspace or --storage, not both.");
        }

        if (given is null && _storage.IsSet(args))
        {
            return _storage.Open(args);
        }

        var folder = NonEmpty(given) ?? NonEmpty(Environment.GetEnvironmentVariable(WorkspaceVariable)) ?? ".biosweep";
        return File.Exists(folder)
            ? throw new InputException(folder, "This is a file, and a workspace is a folder.")
            : new Workspace(new FolderStore(folder)) { Flags = Flag(_workspace.Name, withFlags ? given : null) };
    }

    /// <summary>The same for what no hub does. One who has set a hub must not be given a stray workspace instead.</summary>
    public Backend ChooseWithoutHub(ParseResult args) =>
        IsGiven(args) || _storage.IsSet(args)
        || NonEmpty(Environment.GetEnvironmentVariable(PlatformOptions.ServerVariable)) is null
            ? Choose(args)
            : throw new InputException(
                PlatformOptions.ServerVariable, "This command works on the store itself. Give --workspace or --storage.");

    /// <summary>An option as it is added to a command line, or nothing if it has no value.</summary>
    public static string Flag(string option, string? value) =>
        value is null ? "" : value.Contains(' ', StringComparison.Ordinal) ? $" {option} \"{value}\"" : $" {option} {value}";

    private static string? NonEmpty(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;
}
