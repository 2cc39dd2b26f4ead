using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

/// <summary>What the tests of readers share: a folder, and short ways to read a file or see it refused.</summary>
public abstract class ReaderTests : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double[][] Values(Recording recording) =>
        [.. recording.Channels.Select(channel => channel.Samples.ToArray())];

    /// <summary>The values that channel <paramref name="index"/> has when channels take turns.</summary>
    protected static double[] Every(int channels, int index, IEnumerable<double> values) =>
        [.. values.Where((_, i) => i % channels == index)];

    /// <summary>Small whole numbers that rise and fall, so that no reader takes them for time.</summary>
    protected static double[] Wave(int length, int phase = 0) =>
        [.. Enumerable.Range(phase, length).Select(i => Math.Round(50 + (50 * Math.Sin(i))))];

    /// <summary>Checks a property on the same cases in every run.</summary>
    protected static void ForAll<T>(Gen<T> cases, Action<T> property, int count = 60)
    {
        var random = new PCG(1, 1);
        for (var i = 0; i < count; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }

    protected static void Warns(Recording recording, string words) =>
        Assert.Contains(words, Assert.Single(recording.Warnings), StringComparison.Ordinal);

    /// <summary>Asserts that reading is refused with these words, and before much memory is taken.</summary>
    protected static void Refuses(Func<Recording> read, string words)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(words, Assert.Throws<RecordingFormatException>(read).Reason, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
    }

    protected Recording Read(byte[] bytes, ReadOptions? options = null) =>
        RecordingFile.Read(Folder.Write("recording.bin", bytes), options);

    private protected Recording Read(Specimen specimen) => RecordingFile.Read(specimen.WriteTo(Folder.Path), specimen.Options);
}
