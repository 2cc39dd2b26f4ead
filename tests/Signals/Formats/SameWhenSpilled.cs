using Biosweep.Signals;
using Biosweep.Signals.Formats;

namespace Biosweep.Tests.Signals.Formats;

internal static class SameWhenSpilled
{
    /// <summary>Reads a file, and asserts that it gives the same recording with no memory for samples, or with reused.</summary>
    public static Recording Read(string path, ReadOptions options)
    {
        var (held, spilled) = (RecordingFile.Read(path, options), RecordingFile.Read(path, options with { MemoryBytes = 0 }));
        var borrowed = RecordingFile.Read(path, options with { Borrows = true });
        using IDisposable? file = spilled.Spill, arrays = borrowed.Spill;

        Assert.True(held.Channels.Zip(borrowed.Channels).All(pair => BytesOf(pair.First).SequenceEqual(BytesOf(pair.Second))));
        Assert.Equal(held.Channels.Select(Description), spilled.Channels.Select(Description));
        Assert.True(held.Channels.Zip(spilled.Channels).All(pair => BytesOf(pair.First).SequenceEqual(BytesOf(pair.Second))));
        Assert.Equal(held.Annotations, spilled.Annotations);
        Assert.Equal(held.Events, spilled.Events);
        Assert.Equal(held.Warnings, spilled.Warnings);
        return held;
    }

    public static byte[] BytesOf(Channel channel)
    {
        var bytes = new byte[channel.Samples.StoredBytes];
        channel.Samples.CopyStored(0, bytes);
        return bytes;
    }

    private static string Description(Channel channel) =>
        $"{channel.Name} {channel.Unit} {channel.Rate} {channel.Samples.Coding} {string.Concat(channel.Discontinuities)}";
}
