using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>The checks around a study's own manifests, whose recordings and cells a run puts in the store.</summary>
internal static class LocalManifests
{
    public static string PathOf(StudyFile file, DataSource source) =>
        Path.Combine(Path.GetDirectoryName(file.Path) ?? "", source.Recordings!.Replace('\\', '/'));

    /// <summary>What looks like identifiers in them. Their other faults are left for the submission to report.</summary>
    /// <exception cref="InputException">A column to drop or keep is not among theirs.</exception>
    public static IReadOnlyList<Notice> FindIdentifiers(RunRequest request)
    {
        var faults = new List<Problem>();
        List<Manifest> manifests = StudyReader.Read(request.Study, faults) is { } file
            ? [.. file.Study.Data.Where(source => source.Recordings is not null)
                .Select(source => PathOf(file, source))
                .Distinct()
                .Select(path => ManifestReader.Read(path, faults))
                .OfType<Manifest>()]
            : [];
        List<Problem> problems = [.. request.Columns.Check([.. manifests.SelectMany(manifest => manifest.Columns)])];
        return problems.Count > 0
            ? throw new InputException([.. faults, .. problems])
            : [.. manifests.SelectMany(manifest => IdentifierScan.Of(manifest.Rows, request.Columns.IsDecided)).Distinct()];
    }

    /// <summary>
    /// Call it once the submission is written, which keeps later prunes from its recordings. An earlier one may have deleted
    /// some that were found stored, and so were not sent.
    /// </summary>
    public static async Task RequireStoredAsync(
        IStore store, Submission submission, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var local = submission.Recordings.Where(recording => submission.Sources[recording.Source].Dataset is null);
        foreach (var site in local.GroupBy(recording => Keys.Container(recording.Site), recording => recording.Hash))
        {
            await PruneLock.WaitAsync(store, site.Key, () => progress.Stage("Waiting for prune", 0, 0), cancellation);
            var stored = await store.ListAsync(Keys.Recordings(site.Key), cancellation);
            if (site.Except(stored.Select(blob => Keys.NameOf(blob.Key))).Any())
            {
                throw new StudyFailedException("The store was pruned while the study's recordings were sent. Run it again.");
            }
        }
    }
}
