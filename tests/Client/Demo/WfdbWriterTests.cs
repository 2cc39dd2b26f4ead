using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Tests.Client.Demo;

public sealed class WfdbWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Channels_missing_samples_and_annotations_are_read_back()
    {
        var ecg = EcgSimulator.Simulate(499.5, 200, seed: 1);
        double[] other = [.. ecg.Channels[0].Samples.ToArray().Select((value, i) => i == 9 ? double.NaN : -1e5 * value)];
        var written = new Recording([ecg.Channels[0], new("second lead", "uV", 499.5, Samples.From(other))])
        {
            // The last lies more than 16 bits of samples after the others.
            Annotations = [new(0, "+", IsBeat: false), .. ecg.Annotations!.Take(10), ecg.Annotations![^1]],
        };

        WfdbWriter.Write(_folder["a.hea"], written);
        var read = RecordingFile.Read(_folder["a.hea"]);

        Assert.Empty(read.Warnings);
        Assert.Equal(written.Annotations, read.Annotations!, (a, b) => a with { Seconds = 0 } == b with { Seconds = 0 }
            && Math.Abs(a.Seconds - b.Seconds) < 1e-9);
        Assert.Equal(written.Channels.Select(c => (c.Name, c.Unit, c.Rate)), read.Channels.Select(c => (c.Name, c.Unit, c.Rate)));
        foreach (var (before, after) in written.Channels.Zip(read.Channels, (a, b) => (a.Samples.ToArray(), b.Samples.ToArray())))
        {
            var tolerance = before.Max(Math.Abs) / 32_000;
            Assert.Equal(before, after, (a, b) => a.Equals(b) || Math.Abs(a - b) <= tolerance);
        }
    }

    [Fact]
    public void What_the_format_cannot_hold_is_refused()
    {
        var channel = new Channel("I", "mV", 100, Samples.From(new double[10]));

        Assert.Throws<ArgumentException>(() => WfdbWriter.Write(_folder["a.hea"], new([channel with { Rate = null }])));
        Assert.Throws<ArgumentException>(() => WfdbWriter.Write(_folder["a.hea"], new([channel, channel with { Rate = 50 }])));
        Assert.Throws<ArgumentException>(() =>
            WfdbWriter.Write(_folder["a.hea"], new([channel]) { Annotations = [new(0, "no symbol", IsBeat: false)] }));
    }
}
