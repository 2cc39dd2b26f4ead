using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>Where a recording and its features lie in the store.</summary>
internal static class PinnedRecordingExtensions
{
    extension(PinnedRecording recording)
    {
        public string Key => Keys.Recording(recording.Site, recording.Hash);

        /// <summary>Where the features that a study asks of it are cached.</summary>
        public string? FeaturesKeyFor(Study study) =>
            RowRecipe.For(study, recording) is { } recipe ? FeatureFile.KeyOf(recording.Key, recipe) : null;
    }
}
