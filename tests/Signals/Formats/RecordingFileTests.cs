using System.Globalization;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

public sealed class RecordingFileTests : ReaderTests
{
    [Fact]
    public void A_supplied_rate_serves_a_file_that_states_none() =>
        Assert.Equal(512, Read(NpyWriter.Vector(Wave(20)), new() { Rate = 512 }).Channels[0].Rate);

    [Fact]
    public void A_supplied_rate_never_overrides_the_files_own_and_a_contradiction_is_told()
    {
        var bytes = new WavWriter("i2", 1, Wave(20)).Write();
        var contradicted = Read(bytes, new() { Rate = 1000.5 });

        Assert.Equal(8000, contradicted.Channels[0].Rate);
        Warns(contradicted, "1000.5 Hz, contradicts the file's own 8000 Hz");
        Assert.Empty(Read(bytes, new() { Rate = 8001 }).Warnings);
        Refuses(() => Read(bytes, new() { Rate = double.NaN }), "cannot be its rate");
    }

    [Fact]
    public void What_is_no_recording_is_refused_in_plain_words()
    {
        Refuses(() => RecordingFile.Read(Folder["absent.edf"]), "no such file");
        Refuses(() => RecordingFile.Read(Folder.Path), "folder");
        Refuses(() => Read([]), "empty");
        Refuses(
            () => Read([.. Enumerable.Range(0, 999).Select(i => (byte)(i * 7))]), "none of the formats that can be read: EDF");
    }

    [Fact]
    public void The_manual_gives_the_value_of_every_limit()
    {
        var manual = File.ReadAllLines(Repository.PathOf("docs/formats.md"));

        Assert.All(typeof(Limits).GetFields(), limit =>
        {
            var value = Convert.ToDouble(limit.GetRawConstantValue(), CultureInfo.InvariantCulture);
            var text = limit.Name.EndsWith("Bytes", StringComparison.Ordinal)
                ? Sentence.Of($"{value / (1 << 20):N0} MB")
                : Sentence.Of($"{value:#,0.######}");
            Assert.Contains(manual, line => line.Contains($"| {text} | `{limit.Name}` |", StringComparison.Ordinal));
        });
    }
}
