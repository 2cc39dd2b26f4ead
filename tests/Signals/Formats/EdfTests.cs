using Biosweep.Signals;
using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class EdfTests : ReaderTests
{
    private static readonly EdfTrace Trace = new("EMG", 2, [1, 2, 3, 4, 5, 6]);
    private static readonly EdfWriter Plain = new(Trace);

    [Fact]
    public void Each_signal_comes_back_with_its_own_rate_and_scale()
    {
        var cases =
            from bdf in Gen.Bool
            from records in Gen.Int[1, 6]
            from seconds in Gen.OneOf(0.1, 1, 2, 30)
            let top = bdf ? (1 << 23) - 1 : short.MaxValue
            from traces in (
                from width in Gen.Int[1, 9]
                from counts in Gen.Long[-top - 1, top].Array[width * records]
                from physical in Gen.OneOf((-500.0, 500.0), (8711, -8711), (0, 0.25))
                select new EdfTrace("same", width, counts) { Physical = physical, Digital = (-top - 1, top) }).Array[1, 4]
            select new EdfWriter(traces) { Bdf = bdf, Seconds = seconds };
        ForAll(cases, file =>
        {
            var recording = Read(file.Write());

            Assert.Empty(recording.Warnings);
            Assert.Equal(
                file.Traces.Select(trace => (double?)trace.Width / file.Seconds),
                recording.Channels.Select(channel => channel.Rate));
            foreach (var (trace, values) in file.Traces.Zip(Values(recording)))
            {
                var step = (trace.Physical.Max - trace.Physical.Min) / (trace.Digital.Max - trace.Digital.Min);
                Assert.Equal(
                    trace.Counts.Select(count => trace.Physical.Min + ((count - trace.Digital.Min) * step)),
                    values,
                    (a, b) => Math.Abs(a - b) < 1e-9);
            }
        });
    }

    [Fact]
    public void Flaws_in_the_header_are_named_but_not_quoted()
    {
        var recording = Read((Plain with { Patient = "Müller", Time = "09:30:00" }).Write());

        Assert.Equal([[1, 2, 3, 4, 5, 6]], Values(recording));
        Warns(recording, "EDF: patient, start time.");
    }

    [Theory]
    [InlineData(-1, 0, 6, "still recording")]
    [InlineData(99_999_999, 0, 6, "says 99,999,999 records, but the file holds 3")]
    [InlineData(3, 1, 4, "says 3 records, but the file holds 2")]
    public void The_whole_records_present_are_read(int stated, int cut, int samples, string warning)
    {
        var recording = Read((Plain with { StatedRecords = stated }).Write()[..^cut]);

        Assert.Equal(samples, recording.Channels[0].Samples.Length);
        Warns(recording, warning);
    }

    [Fact]
    public void A_channel_with_no_scale_or_no_unit_is_flagged_and_the_others_are_read()
    {
        var recording = Read(
            new EdfWriter(Trace with { Physical = (1, 1) }, Trace with { Unit = "°C" }, Trace with { Unit = "" }).Write());

        Assert.Equal([null, "°C", null], recording.Channels.Select(channel => channel.Unit));
        Assert.Equal(["Channel 1", "Channel 3"], recording.Warnings.Select(warning => warning.Split(':')[0]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gaps_and_events_are_timed_from_the_first_sample(bool bdf)
    {
        var recording = Read((Plain with
        {
            Bdf = bdf,
            Kind = bdf ? "BDF+D" : "EDF+D",
            Annotations = [["+0.25||", "+1.2500001||", "+10.25||Café|"], ["+3.25\u00152|a|b|", "", ""]],
        }).Write());

        Assert.Equal([new Discontinuity(4, 10)], Assert.Single(recording.Channels).Discontinuities);
        Assert.Equal([3, 3, 10], recording.Annotations!.Select(annotation => annotation.Seconds));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Stamps_that_overlap_stop_only_a_file_that_depends_on_them()
    {
        var file = Plain with { Annotations = [["+0||", "+0||", "+0||"]] };

        Warns(Read((file with { Kind = "EDF+C" }).Write()), "taken to be continuous");
        Refuses(() => Read((file with { Kind = "EDF+D" }).Write()), "records 1 and 2 are missing or overlap");
    }

    [Fact]
    public void The_status_of_a_biosemi_file_is_no_channel()
    {
        var recording = Read(new EdfWriter(Trace, Trace with { Label = "Status" }) { Bdf = true }.Write());

        Assert.Equal("EMG", Assert.Single(recording.Channels).Name);
        Warns(recording, "trigger bits");
    }

    [Fact]
    public void A_file_with_nothing_to_read_says_why()
    {
        Refuses(() => Read(new EdfWriter { Seconds = 0, Annotations = [["+0||;+5|Sleep|"]] }.Write()), "events but no signals");
        Refuses(() => Read((Plain with { Seconds = 0 }).Write()), "no duration");
        Refuses(() => Read(Plain.Write()[..300]), "ends at byte 300");
        Refuses(() => Read(new EdfWriter(Trace, Trace with { Width = 99_999_999 }).Write()), "no whole record");
    }
}
