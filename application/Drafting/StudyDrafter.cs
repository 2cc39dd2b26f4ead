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

    /// <summary>The study's name, which is that of its file.</summary>
    public string Name => Path.GetFileNameWithoutExtension(path);

    /// <summary>The text of a study of that name on an uploaded dataset.</summary>
    public static async Task<string> DraftAsync(
        IStore store, string dataset, string name, IProgress<ProgressUpdate> progress, CancellationToken cancellation) =>
        Draft(name, "dataset", dataset, await new Surveyor(progress).OfDatasetAsync(dataset, store, cancellation), progress);

    public void WriteGeneral() => Write(StudyDraft.Text(Name, "recordings", ManifestWriter.FileName, new()));

    public async Task WriteForManifestAsync(string manifest, CancellationToken cancellation)
    {
        var survey = await new Surveyor(progress).OfManifestAsync(manifest, cancellation);
        Write(Draft(Name, "recordings", Path.GetRelativePath(_folder, manifest).Replace('\\', '/'), survey, progress));
    }

    public void Write(string draft)
    {
        if (!OutputFile.TryCreate(path, draft))
        {
            throw Taken(path);
        }

        OutputFile.TryCreate(Path.Combine(_folder, StudySchema.FileName), StudySchema.Text() + "\n");
    }

    private static InputException Taken(string path) =>
        new(path, "This exists already, and is left as it is. Name another file with -o.");

    private static string Draft(string name, string sourceKey, string source, Survey survey, IProgress<ProgressUpdate> progress)
    {
        var proposal = new Proposer(survey).Propose();
        if (proposal.Labels is not null)
        {
            progress.Note($"Took the data for {proposal.Method.Description}.");
        }

        proposal.Doubts.ToList().ForEach(progress.Warn);
        return StudyDraft.Text(name, sourceKey, source, proposal);
    }
}
