using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Reports.Evidence;

/// <summary>A study's recording, read again to be drawn.</summary>
/// <param name="Recording">As it is stored.</param>
/// <param name="Recipe">What the study asked of it.</param>
/// <param name="Source">Its file and site.</param>
internal sealed record StoredSignal(Recording Recording, FeatureRecipe Recipe, string Source)
{
    /// <exception cref="StoreException">It is gone from the store, or damaged.</exception>
    public static async Task<StoredSignal> LoadAsync(
        IStore store, Submission submission, int recording, CancellationToken cancellation)
    {
        var pinned = submission.Recordings[recording];
        return new(
            await StoredRecording.LoadAsync(store, pinned.Key, pinned.Bytes, cancellation),
            RowRecipe.For(submission.Study, pinned)!.Features,
            $"{pinned.File} ({pinned.Site})");
    }

    public string NameOf(int channel) => Recipe.Channels[channel].Name ?? $"channel {Recipe.Channels[channel]}";

    public string? UnitOf(int channel) => Units.Normalise(Recipe.ChannelsOf(Recording)[channel].Unit).Unit;

    /// <summary>A flat channel stays, since some sets allow one.</summary>
    public PreparedChannel Prepare(int channel) =>
        Preparation.Prepare(Recipe.ChannelsOf(Recording)[channel], Recipe.Signal, keepFlat: true);

    public List<LabelledEvent> Events() => LabelledEvents.Of(Recording, Recipe.Events!);
}
