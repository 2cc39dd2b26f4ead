namespace Biosweep.Signals.Formats;

/// <summary>Holds a file to the <see cref="Limits"/> on size, before anything is read or allocated.</summary>
internal static class SizeChecks
{
    public static void CheckSize(this SourceFile file, long channels, double longestChannel, double allSamples)
    {
        if (channels > Limits.Channels)
        {
            throw file.Error($"It has {channels:N0} channels; the limit is {Limits.Channels:N0}.");
        }

        if (longestChannel > Limits.ChannelSamples)
        {
            throw file.Error(
                $"A channel has {longestChannel:N0} samples; the limit is {Limits.ChannelSamples:N0}. Split the recording.");
        }

        if (allSamples > Limits.Samples)
        {
            throw file.Error($"It has {allSamples:N0} samples in all; the limit is {Limits.Samples:N0}. Split the recording.");
        }
    }

    /// <summary>Refuses compressed data that would grow to so many bytes, if that is past a limit.</summary>
    public static void CheckGrowth(this SourceFile file, double bytes, long most = Limits.UnpackedBytes)
    {
        if (!(bytes <= Math.Min(Limits.Expanded(file.StoredLength), most)))
        {
            throw file.Error($"Its data would grow past the limit of {Limits.Expansion} times their size, or of " +
                $"{most >> 20:N0} MB. If it is not damaged, save it without compression.");
        }
    }
}
