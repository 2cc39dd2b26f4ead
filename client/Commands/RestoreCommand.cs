using System.CommandLine;
using Biosweep.Application.Recovery;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Mends a store, or fills an empty one, from backups.</summary>
internal sealed class RestoreCommand : Verb
{
    private readonly Argument<string[]> _folders = new("folder")
    {
        Description = "A copy of the store, or of its withdrawals, people and audit log. Give all that you have.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<bool> _keepTokens = Flag(
        "--keep-tokens", "If the people come from a backup, keep their tokens valid: nobody was revoked after it.");
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public RestoreCommand()
        : base(
            "restore",
            "Copy from backups what the store lacks or holds damaged, but nothing that was withdrawn.",
            "biosweep restore backup records")
    {
        Add(_folders, _keepTokens, _json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = _backend.ChooseWithoutHub(args);
        var restoration = await new Restorer(backend, terminal, TimeProvider.System)
            .RestoreAsync(args.GetRequiredValue(_folders), args.GetValue(_keepTokens), cancellation);
        foreach (var warning in restoration.Warnings)
        {
            terminal.Warn(warning.Message);
        }

        if (args.GetValue(_json))
        {
            terminal.WriteJson(restoration, RecoveryJson.Default.Restoration);
        }
        else
        {
            terminal.Say($"Restored {Wording.Count(restoration.Restored, "file")}, "
                + $"and left out {Wording.Count(restoration.LeftOut, "withdrawn or unused file")}.");
            VerificationView.Print(terminal, restoration.Verification);
        }

        return restoration.Verification.Findings.Count == 0 ? 0 : 1;
    }
}
