using Biosweep.Grains.Experiments;
using Biosweep.Grains.Studies;
using Biosweep.Storage;

namespace Biosweep.Grains.Recordings;

/// <summary>What a study asks of a recording, and where the recording and the answer lie in the store.</summary>
internal static class PinnedRecordingExtensions
{
    extension(PinnedRecording recording)
    {
        public string Key => Keys.Recording(recording.Site, recording.Hash);

        /// <summary>What to ask of it, or null if its label is in no class.</summary>
        public RowRecipe? RecipeFor(Study study) =>
            recording.Label is not null && study.ClassOf(recording.Label) < 0
                ? null
                : new(
                    study.RecipeFor(recording.Channels),
                    recording.Label is null ? [.. study.KnownClasses.Select(known => known.Labels)] : null,
                    study.BeatsPerClass,
                    study.Split.Within is { } within ? within.Train + within.Test : null);

        /// <summary>Where the features of that recipe are cached.</summary>
        public string? FeaturesKeyFor(Study study) =>
            recording.RecipeFor(study) is { } recipe ? CachedFeatures.KeyOf(recording.Key, recipe) : null;
    }
}
