using Biosweep.Studies.Experiments;

namespace Biosweep.Storage.Experiments;

/// <summary>Where a recording lies in the store.</summary>
internal static class PinnedRecordingExtensions
{
    extension(PinnedRecording recording)
    {
        public string Key => Keys.Recording(recording.Site, recording.Hash);
    }
}
