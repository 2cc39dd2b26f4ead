using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;

namespace Biosweep.Tests.Libraries;

internal static class SignalsExample
{
    public static FeatureBlock Features(string path)
    {
        var recording = RecordingFile.Read(path, new ReadOptions { Rate = 2000 });
        var recipe = new FeatureRecipe([ChannelChoice.Parse("1")], SignalRecipe.Emg with { Window = 0.5 }, ["classic"]);
        return FeatureExtractor.Extract(recording, recipe).Blocks[0];
    }
}
