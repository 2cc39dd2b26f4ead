using System.CommandLine;
using Biosweep.Client.Manifests;
using Biosweep.Client.Output;
using Biosweep.Client.Studies;
using Biosweep.Client.Studies.Drafting;
using Biosweep.Grains.Studies;

namespace Biosweep.Client.Commands;

internal sealed class InitCommand : Verb
{
    private readonly Argument<string?> _manifest = new("MANIFEST")
    {
        Description = "A manifest whose classes, sites and rates the study should fit.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file; by default study.yaml.",
        HelpName = "FILE",
    };

    public InitCommand()
        : base(
            "init",
            "Write a commented study file to start from.",
            "biosweep init",
            "biosweep init clinic/recordings.csv -o clinic.yaml")
    {
        Add(_manifest);
        Add(_output);
    }

    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var path = args.GetValue(_output) is { Length: > 0 } output ? output : "study.yaml";
        var taken = new InputException(path, "This exists already, and is left as it is. Name another file with -o.");
        if (Path.Exists(path))
        {
            throw taken;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var (key, source, proposal) = ("recordings", ManifestWriter.FileName, new Proposal());
        if (args.GetValue(_manifest) is { } manifest)
        {
            proposal = Propose(Read(manifest, terminal, cancellation), manifest, terminal);
            source = Path.GetRelativePath(folder, manifest).Replace('\\', '/');
        }

        if (!NewFile.TryWrite(path, StudyDraft.Text(Path.GetFileNameWithoutExtension(path), key, source, proposal)))
        {
            throw taken;
        }

        NewFile.TryWrite(Path.Combine(folder, StudySchema.FileName), StudySchema.Text() + "\n");
        terminal.Say($"Wrote {path}. Read it through, then check it with 'biosweep run --dry-run {path}'.");
        return Task.FromResult(0);
    }

    private static Survey Read(string path, Terminal terminal, CancellationToken cancellation)
    {
        List<Problem> problems = [];
        if (ManifestReader.Read(path, problems) is not { } manifest || problems.Count > 0)
        {
            throw new InputException(problems);
        }

        foreach (var notice in manifest.Notices)
        {
            terminal.Warn(notice.Message);
        }

        return Survey.Of(manifest, cancellation);
    }

    private static Proposal Propose(Survey survey, string source, Terminal terminal)
    {
        if (survey.Recordings.Count == 0)
        {
            throw new InputException(source, $"None of its recordings can be read. {string.Concat(survey.Faults.Take(1))}");
        }

        if (survey.Faults is [var first, ..])
        {
            terminal.Warn($"{survey.Faults.Count} of the recordings cannot be read, such as {first}");
        }

        var proposal = Proposal.For(survey.Recordings);
        foreach (var doubt in proposal.Doubts)
        {
            terminal.Warn(doubt);
        }

        return proposal;
    }
}
