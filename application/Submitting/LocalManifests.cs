using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>The checks around a study's own manifests, whose recordings and cells a run puts in the store.</summary>
internal static class LocalManifests
{
    /// <summary>
    /// What looks like identifiers in them and in the tables of subjects. Other faults are left for the submission to report.
    /// </summary>
    /// <exception cref="InputException">A column to drop or keep is not among theirs.</exception>
    public static IReadOnlyList<Notice> FindIdentifiers(RunRequest request)
    {
        var faults = new List<Problem>();
        List<Manifest> manifests = request.Read(faults) is { } file ? [.. TablesOf(file, request.Sent, faults)] : [];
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
        foreach (var site in local.GroupBy(one => Keys.Container(one.Site), one => (one.Hash, one.Bytes)))
        {
            await PruneLock.WaitAsync(store, site.Key, () => progress.Stage("Waiting for prune", 0, 0), cancellation);
            if ((await StoredRecording.MissingAsync(store, site.Key, site, cancellation)).Count > 0)
            {
                throw new StudyFailedException("The store was pruned while the study's recordings were sent. Run it again.");
            }
        }
    }

    private static IEnumerable<Manifest> TablesOf(StudyFile file, SentStudy? sent, List<Problem> faults) =>
    [
        .. file.Study.Data.Select(source => sent is null ? source.Recordings : null).OfType<string>().Distinct()
            .Select(name => ManifestReader.Read(NamedFiles.PathOf(file, name), faults))
            .OfType<Manifest>(),
        .. from named in NamedFiles.Read(file, sent, faults)
           where file.Study.Data.Any(source => source.Subjects == named.Key)
           let rows = SubjectTable.Read(named.Key, named.Value, faults)
           where rows is not null
           select new Manifest(named.Key, [Column.Subject, .. rows[0].Columns.Keys], rows, [], []),
    ];
}
