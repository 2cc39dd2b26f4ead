using System.CommandLine;
using Biosweep.Application.Recovery;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Reads the whole store, and names what is damaged or missing.</summary>
internal sealed class VerifyCommand : Verb
{
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public VerifyCommand()
        : base(
            "verify",
            "Read the whole store, and name what is damaged or missing.",
            "biosweep verify",
            "biosweep verify --workspace backup")
    {
        Add(_json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        // Not opened as usual, since the mark of its format may be what is damaged.
        await using var backend = _backend.ChooseWithoutHub(args);
        var verification = await new Verifier(backend.Store, terminal).VerifyAsync(cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(verification, RecoveryJson.Default.Verification);
        }
        else
        {
            VerificationView.Print(terminal, verification);
        }

        return verification.Findings.Count == 0 ? 0 : 1;
    }
}
