using System.CommandLine;
using Biosweep.Application.Drafting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Studies;
using Biosweep.Studies.Drafting;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Drafts a study file, fitted to the data if any is named.</summary>
internal sealed class InitCommand : Verb
{
    private readonly Argument<string?> _manifest = new("manifest")
    {
        Description = "A manifest whose classes, sites and rates the study should fit.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _dataset = new("--dataset")
    {
        Description = "An uploaded dataset, in place of a manifest.",
        HelpName = "NAME",
    };

    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "The file; by default study.yaml.",
        HelpName = "FILE",
    };

    private readonly BackendOptions _backend;

    public InitCommand()
        : base(
            "init",
            "Write a commented study file to start from.",
            "biosweep init clinic/recordings.csv",
            "biosweep init --dataset lumbar -o lumbar.yaml")
    {
        Add(_manifest);
        Add(_dataset);
        Add(_output);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetValue(_output) is { Length: > 0 } output ? output : "study.yaml";
        var taken = new InputException(path, "This exists already, and is left as it is. Name another file with -o.");
        if (Path.Exists(path))
        {
            throw taken;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var (key, source, proposal, flags) = ("recordings", ManifestWriter.FileName, new Proposal(), "");
        switch (args.GetValue(_manifest), args.GetValue(_dataset))
        {
            case ({ }, { }):
                throw new InputException("", "Name a manifest or --dataset, not both. The study can list more sources later.");
            case ({ } manifest, _):
                proposal = Proposal.For(await Survey.OfManifestAsync(manifest, terminal, cancellation));
                source = Path.GetRelativePath(folder, manifest).Replace('\\', '/');
                break;
            case (_, { } dataset):
                await using (var backend = await _backend.OpenAsync(args, cancellation))
                {
                    proposal = Proposal.For(await Survey.OfDatasetAsync(dataset, new(backend.Store), terminal, cancellation));
                    (key, source, flags) = ("dataset", dataset, backend.Flags);
                }

                break;
        }

        if (!NewFile.TryWrite(path, StudyDraft.Text(Path.GetFileNameWithoutExtension(path), key, source, proposal)))
        {
            throw taken;
        }

        NewFile.TryWrite(Path.Combine(folder, StudySchema.FileName), StudySchema.Text() + "\n");
        foreach (var doubt in proposal.Doubts)
        {
            terminal.Warn(doubt);
        }

        terminal.Say($"Wrote {path}. Read it through, then check it with `biosweep run {path} --dry-run{flags}`.");
        return 0;
    }
}
