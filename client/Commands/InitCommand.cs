using System.CommandLine;
using Biosweep.Application.Drafting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Drafts a study file, fitted to the data if any is named.</summary>
internal sealed class InitCommand : Verb
{
    private readonly Argument<string?> _manifest = Optional(
        "manifest", "A manifest whose signals, labels and subjects the study should fit.");
    private readonly Option<string?> _dataset = Valued<string?>(
        "--dataset", "NAME", "An uploaded dataset, in place of a manifest.");
    private readonly Option<string?> _output = Output<string?>("FILE", "The file; by default study.yaml.");
    private readonly PlatformOptions _platform;

    public InitCommand()
        : base(
            "init",
            "Write a commented study file to start from.",
            "biosweep init clinic/recordings.csv",
            "biosweep init --dataset lumbar -o lumbar.yaml")
    {
        Add(_manifest, _dataset, _output);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetValue(_output) is { Length: > 0 } output ? output : "study.yaml";
        var (drafter, flags) = (new StudyDrafter(path, terminal), "");
        switch (args.GetValue(_manifest), args.GetValue(_dataset))
        {
            case ({ }, { }):
                throw new InputException("", "Name a manifest or --dataset, not both. The study can list more sources later.");
            case ({ } manifest, _):
                await drafter.WriteForManifestAsync(manifest, cancellation);
                break;
            case (_, { } dataset):
                await using (var platform = await _platform.OpenAsync(args, terminal, cancellation))
                {
                    drafter.Write(await platform.DraftAsync(dataset, drafter.Name, cancellation));
                    flags = platform.Flags;
                }

                break;
            default:
                drafter.WriteGeneral();
                break;
        }

        terminal.Say($"Wrote {path}. Read it through, then check it with `biosweep run {path} --dry-run{flags}`.");
        return 0;
    }
}
