using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.OwnFeatures;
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
        var local = (submission.Study.ReadsSignals ? submission.Recordings : [])
            .Where(recording => submission.Sources[recording.Source].Dataset is null);
        foreach (var site in local.GroupBy(one => Keys.Container(one.Site), one => (one.Hash, one.Bytes)))
        {
            await PruneLock.WaitAsync(store, site.Key, () => progress.Stage("Waiting for prune", 0, 0), cancellation);
            if ((await StoredRecording.MissingAsync(store, site.Key, site, cancellation)).Count > 0)
            {
                throw new StudyFailedException("The store was pruned while the study's recordings were sent. Run it again.");
            }
        }
    }

    private static IEnumerable<Manifest> TablesOf(StudyFile file, SentStudy? sent, List<Problem> faults)
    {
        var (study, named) = (file.Study, NamedFiles.Read(file, sent, faults));
        var paths = study.Data.Select(source => source.Recordings).OfType<string>().Distinct().ToLookup(study.IsManifest);
        return
        [
            .. paths[false].Where(_ => sent is null)
                .Select(name => ManifestReader.Read(NamedFiles.PathOf(file, name), faults))
                .OfType<Manifest>(),
            .. SheetReader.ReadAll(study, named.IntersectBy(paths[true], table => table.Key).ToDictionary(), faults, [])
                .Select(sheet => sheet.Manifest!),
            .. from table in named.IntersectBy(study.Data.Select(source => source.Subjects), table => table.Key)
               let rows = SubjectTable.Read(table.Key, table.Value, faults)
               where rows is not null
               select new Manifest(table.Key, [Column.Subject, .. rows[0].Columns.Keys], rows, [], []),
        ];
    }
}
