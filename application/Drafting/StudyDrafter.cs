using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Drafting;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Drafting;

/// <summary>Writes a first study file, and its schema beside it. An existing file is never written over.</summary>
internal sealed class StudyDrafter(string path, IProgress<ProgressUpdate> progress)
{
    private readonly string _folder = Path.Exists(path) ? throw Taken(path) : Path.GetDirectoryName(Path.GetFullPath(path))!;

    public void WriteGeneral() => Write("recordings", ManifestWriter.FileName, new());

    public async Task WriteForManifestAsync(string manifest, CancellationToken cancellation) => Write(
        "recordings",
        Path.GetRelativePath(_folder, manifest).Replace('\\', '/'),
        new Proposer(await new Surveyor(progress).OfManifestAsync(manifest, cancellation)).Propose());

    public async Task WriteForDatasetAsync(IStore store, string dataset, CancellationToken cancellation) => Write(
        "dataset", dataset, new Proposer(await new Surveyor(progress).OfDatasetAsync(dataset, store, cancellation)).Propose());

    private static InputException Taken(string path) =>
        new(path, "This exists already, and is left as it is. Name another file with -o.");

    private void Write(string sourceKey, string source, Proposal proposal)
    {
        if (!OutputFile.TryCreate(path, StudyDraft.Text(Path.GetFileNameWithoutExtension(path), sourceKey, source, proposal)))
        {
            throw Taken(path);
        }

        OutputFile.TryCreate(Path.Combine(_folder, StudySchema.FileName), StudySchema.Text() + "\n");
        if (proposal.Labels is not null)
        {
            progress.Note($"Took the data for {proposal.Method.Subject}.");
        }

        proposal.Doubts.ToList().ForEach(progress.Warn);
    }
}
