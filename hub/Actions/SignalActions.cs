using Biosweep.Application.Backends;
using Biosweep.Application.Browsing;
using Biosweep.Application.Experiments;
using Biosweep.Application.Viewing;
using Biosweep.Hub.Access;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Experiments;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Hub.Actions;

/// <summary>Opens recordings for the caller to look at.</summary>
internal sealed class SignalActions(
    Caller caller, Backend backend, BrowsingActions datasets, ResultActions results, ExperimentActions experiments,
    ExperimentOrigins origins, ReadCache cache)
{
    private const int MostStudies = 20;

    /// <summary>A dataset's recording, raw or as the recipe prepares it.</summary>
    public async Task<OpenRecording> OpenAsync(
        DatasetChoice dataset, string id, SignalRecipe? recipe, CancellationToken cancellation)
    {
        var recording = await datasets.OpenRecordingAsync(dataset, id, cancellation);
        var source = recording.Pin();
        return new(source, source.IsKept ? null : await ViewerAsync(source, recipe), DatasetContents.EventsOf(recording));
    }

    /// <summary>The recording of this index in an experiment, raw or as a variant of its study prepares it.</summary>
    public async Task<OpenRecording> OpenAsync(
        string experiment, int index, int variant, bool isRaw, CancellationToken cancellation)
    {
        var submission = await results.SubmissionAsync(experiment, cancellation);
        if (submission.Recordings.ElementAtOrDefault(index) is null || variant < 0 || variant >= submission.Study.Variants)
        {
            throw new InputException("", "The experiment has no such recording.");
        }

        var source = (submission with { Recordings = [submission.Recordings[index]] }).For(variant).Recordings[0];
        var study = submission.Study.For(variant);
        if (source.IsKept || !study.ReadsSignals || RowRecipe.For(study, source)?.Features is not { } recipe)
        {
            return new(source, null, []);
        }

        await experiments.OpenAsync(submission.Id, Operation.View, cancellation, look: $"recording {source.Hash[..12]}");
        var viewer = await ViewerAsync(source, isRaw ? null : recipe.Signal);

        // Finding the events may read a whole channel.
        var events = await cache.GetAsync(
            (submission.Id, index), () => Task.FromResult(viewer.EventsBy(recipe.Events)), found => 100L * found.Count);
        return new(source, viewer, events) { Recipe = recipe };
    }

    /// <summary>The latest experiments on a dataset that the caller may see.</summary>
    public async Task<IReadOnlyList<ListedExperiment>> StudiesOfAsync(string dataset, CancellationToken cancellation)
    {
        var found = new List<ListedExperiment>();
        var all = await ExperimentIds.ListAsync(caller.Backend, cancellation);
        foreach (var listed in all.Reverse().TakeWhile(_ => found.Count < MostStudies))
        {
            found.AddRange((await origins.OfAsync(listed.Id)).Datasets.Any(one => one.Name == dataset) ? [listed] : []);
        }

        return found;
    }

    // It outlasts the request and serves others too, so it reads the whole store and not the caller's view of it.
    private Task<SignalViewer> ViewerAsync(PinnedRecording recording, SignalRecipe? recipe) => cache.GetAsync(
        (recording.Key, recipe), () => SignalViewer.OpenAsync(backend.Store, recording, recipe), viewer => viewer.Bytes);
}
