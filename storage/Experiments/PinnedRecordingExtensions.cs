using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>Where a recording and its features lie in the store.</summary>
internal static class PinnedRecordingExtensions
{
    extension(PinnedRecording recording)
    {
        public string Key => Keys.Recording(recording.Site, recording.Hash);
    }

    /// <summary>Where the answer to each of <see cref="RowRecipe.Requests"/> is cached; null where nothing is asked.</summary>
    public static List<string?> FeatureKeys(this Submission submission) => RowRecipe.Requests(submission)
        .ConvertAll(request => request.Recipe is { } recipe ? FeatureFile.KeyOf(request.Recording.Key, recipe) : null);
}
