using Biosweep.Application.Backends;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Uploading;

/// <summary>Carries out an <see cref="UploadPlan"/>. It needs no silo.</summary>
internal sealed class Uploader(Destination destination, IProgress<ProgressUpdate> progress)
{
    /// <summary>Sends the recordings that the store lacks, then each site's manifest, which makes them visible.</summary>
    public async Task<UploadResult> SendAsync(UploadPlan plan, CancellationToken cancellation)
    {
        await destination.ClaimAsync(cancellation);
        var (store, files, done) = (destination.Store, plan.Files, 0);
        var sent = await Concurrently.MapAsync(
            files,
            LocalRecording.AtOnce(files.Select(file => file.Row)),
            async file =>
            {
                using var local = file.Entry.Content is null ? null : LocalRecording.Read(file.Row);
                if (local?.Entry.Content?.Hash != file.Entry.Content?.Hash)
                {
                    throw new InputException(
                        file.Row.Place, $"{file.Row.File} changed after it was checked. Upload again once it is complete.");
                }

                var wasSent = local is not null && await local.StoreAsync(store, file.Site, cancellation);
                progress.Stage("Sending", Interlocked.Increment(ref done), files.Count);
                return wasSent ? file : null;
            },
            cancellation);

        var uploads = new List<SiteUpload>();
        foreach (var manifest in plan.Manifests)
        {
            var (version, isNew) = await new DatasetRepository(store).PublishAsync(plan.Dataset, manifest, cancellation);
            var own = sent.OfType<CheckedFile>().Where(file => file.Site == manifest.Site).ToList();
            var bytes = own.Sum(file => file.Entry.Content!.Bytes);
            uploads.Add(new(DatasetSummary.Of(manifest, version)) { IsNew = isNew, Sent = own.Count, SentBytes = bytes });
        }

        return new(plan.Dataset, uploads, plan.Warnings);
    }
}
