using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class WfdbTests : ReaderTests
{
    private const double NaN = double.NaN;

    public static TheoryData<int> Formats => [.. WfdbWriter.Bits.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_sample_format_gives_back_what_was_written(int format)
    {
        var lowest = -1L << (WfdbWriter.Bits[format] - 1);
        var cases =
            from widths in Gen.Int[1, 3].Array[1, 3]
            from frames in Gen.Int[1, 70]
            from counts in Gen.Frequency((9, Gen.Long[lowest, -lowest - 1]), (1, Gen.Const(lowest))).Array[frames * widths.Sum()]
            from baseline in Gen.Int
            select (widths, counts, baseline);
        ForAll(cases, test =>
        {
            var (widths, counts, baseline) = test;
            var lines = widths.Select(width => $"r.dat {format}x{width}+5 1.234e1({baseline})/uV\n");

            var recording = Record(
                $"r {widths.Length} 100 {counts.Length / widths.Sum()}\n{string.Concat(lines)}",
                [1, 2, 3, 4, 5, .. WfdbWriter.Pack(format, counts)]);

            foreach (var (c, channel) in recording.Channels.Index())
            {
                var own = counts.Chunk(widths.Sum()).SelectMany(frame => frame.Skip(widths[..c].Sum()).Take(widths[c]));
                Assert.Equal(own.Select(count => count == lowest ? NaN : (count - baseline) / 12.34), channel.Samples.ToArray());
                Assert.Equal((100.0 * widths[c], "uV"), (channel.Rate, channel.Unit));
            }
        }, count: 25);
    }

    [Theory]
    [InlineData(16, 2)]
    [InlineData(212, 1)]
    [InlineData(212, 2)]
    [InlineData(212, 3)]
    [InlineData(310, 2)]
    public void Long_records_are_whole_across_the_blocks_of_decoding_and_stay_narrow(int format, int signals)
    {
        long[] counts = [.. Enumerable.Range(0, 30_001 * signals).Select(i => (i * 37L % 1001) - 500)];

        var recording = Record(
            $"r {signals} 360\n{string.Concat(Enumerable.Repeat($"r.dat {format} 1\n", signals))}",
            WfdbWriter.Pack(format, counts));

        Assert.Equal(
            Enumerable.Range(0, signals).Select(c => Every(signals, c, counts.Select(count => (double)count))),
            Values(recording));
        Assert.All(recording.Channels, channel => Assert.Equal(SampleType.Int16, channel.Samples.Coding.Type));
    }

    [Theory]
    [InlineData("", 1, "mV", null)]
    [InlineData("0 12 100", 0.5, "mV", null)]
    [InlineData("50(100)/mmHg 12 7 0 0 0 left  arm, distal ", 2, "mmHg", "left  arm, distal")]
    [InlineData("-4/l/min 16 0 0 0 0 1", -50, "l/min", "1")]
    [InlineData("2/uV ECG", 100, "uV", "ECG")]
    public void Fields_left_out_take_their_defaults(string fields, double value, string unit, string? name)
    {
        var channel = Assert.Single(Record($"# note\r\nr 1 360\r\n\r\nr.dat 16 {fields}", WfdbWriter.Pack(16, 200)).Channels);

        Assert.Equal((value, unit, name), (channel.Samples.ToArray().Single(), channel.Unit, channel.Name));
    }

    [Fact]
    public void Format_8_sums_differences_from_the_initial_value_and_has_no_missing_mark() =>
        Assert.Equal([[1000, 872, 999]], Values(Record("r 1 10\nr.dat 8 1 12 0 1000", WfdbWriter.Pack(8, 0, -128, 127))));

    [Fact]
    public void Skew_moves_a_signal_earlier_by_whole_frames() => Assert.Equal(
        [[1, 4, 7], [5, 6, 8, 9, NaN, NaN]],
        Values(Record("r 2 10 3\nr.dat 16+2 1\nr.dat 16x2:1+2 1", WfdbWriter.Pack(16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9))));

    [Fact]
    public void Flac_from_the_reference_encoder_is_decoded_and_its_damage_is_noticed()
    {
        const string Header = "r 2 250\nr.dat 516+3 1\nr.dat 516+3 1";
        var (places, damaged) = (Enumerable.Range(3, FlacSample.Length - 3), FlacSample.Encoded);
        damaged[^9] ^= 1;

        Assert.Equal(
            [[.. places.Select(FlacSample.First)], [.. places.Select(FlacSample.Second)]],
            Values(Record(Header, FlacSample.Encoded)));
        Refuses(() => Record(Header, damaged), "FLAC data are damaged near byte");
    }

    [Theory]
    [InlineData("r.mat 1 500 2 05-May-2020 11:39:16", "start time or date")]
    [InlineData("records/0017 1 500 2 10:00:00 1989", "start time or date")]
    [InlineData("r 1 500 4000000000", "should have 4,000,000,000 samples a signal, but the signal file on line 2 holds 2")]
    [InlineData("r 1", "states no rate")]
    public void An_odd_record_line_is_read_with_a_warning(string line, string warning)
    {
        var recording = Record($"{line}\nr.dat 16 1", WfdbWriter.Pack(16, 3, 4));

        Assert.Equal([[3, 4]], Values(recording));
        Warns(recording, warning);
    }

    [Fact]
    public void The_checksum_is_verified_whether_written_signed_or_not()
    {
        var data = WfdbWriter.Pack(16, -3, 1);

        Assert.Empty(Record("r 1 10 2\nr.dat 16 1 16 0 -3 -2", data).Warnings);
        Assert.Empty(Record("r 1 10 2\nr.dat 16 1 16 0 -3 65534", data).Warnings);
        Warns(Record("r 1 10 2\nr.dat 16 1 16 0 -3 7", data), "checksum");
    }

    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    public void The_checksum_of_a_long_signal_is_its_plain_sum(int format)
    {
        long[] counts = [.. Enumerable.Range(0, 1001).Select(i => i * 31L)];

        Assert.Empty(
            Record($"r 1 10 1001\nr.dat {format} 1 16 0 0 {counts.Sum() % 65536}", WfdbWriter.Pack(format, counts)).Warnings);
    }

    [Fact]
    public void Segments_are_scaled_by_their_own_headers_and_matched_by_name()
    {
        Folder.Write("layout.hea", "layout 2 10 0\n~ 0 99 0 0 0 0 0 I\n~ 0 99 0 0 0 0 0 II");
        Folder.Write("a.hea", "a 2 10 1\na.dat 16 2 0 0 0 0 0 II\na.dat 16 4 0 0 0 0 0 I");
        Folder.Write("b.hea", "b 1 10 2\na.dat 16 8 0 0 0 0 0 II");
        Folder.Write("a.dat", WfdbWriter.Pack(16, 8, 24));

        Assert.Equal([[6, NaN, NaN, NaN], [4, NaN, 1, 3]], Values(Record("r/4 2 10 4\nlayout 0\na 1\n~ 1\nb 2")));
    }

    [Fact]
    public void A_declared_gap_takes_no_memory_but_counts_against_the_limit()
    {
        Folder.Write("a.hea", "a 1 10 1\nr.dat 16");
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(200_000_001, Record("r/2 1 10\na 1\n~ 200000000", [1, 0]).Channels[0].Samples.Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
        Refuses(() => Record("r/2 1 10\na 1\n~ 1900000000"), "the limit is 1,000,000,000");
    }

    [Theory]
    [InlineData("r 1 10 6\nsamples 16\nsamples 16", 2, 6, "all are read")]
    [InlineData("r 1 10 12\nsamples 16\nsamples 16", 1, 12, "Only those declared")]
    [InlineData("r 1 10\nsamples 16\nother.dat 16", 1, 12, "Only those declared")]
    public void The_signal_files_length_decides_on_surplus_signal_lines(string header, int signals, int length, string words)
    {
        Folder.Write("samples", new byte[24]);

        var recording = RecordingFile.Read(Folder.Write("r.hea", header));

        Assert.Equal(Enumerable.Repeat(length, signals), recording.Channels.Select(channel => channel.Samples.Length));
        Warns(recording, words);
    }

    [Theory]
    [InlineData("r 2 10\nr.dat 16", "declares 2 signals, but the header lists 1")]
    [InlineData("r 1 10\nr.dat 16\nr.dat 16", "declares 1 signals, but lists 2, and the signal file's length")]
    [InlineData("r 99999 10\nr.dat 16", "the limit is 4,096")]
    [InlineData("r 1 fast\nr.dat 16", "Line 1 of the WFDB header has no valid sampling rate")]
    [InlineData("r 1 10\nr.dat 16 2oo", "Line 2 of the WFDB header has no valid gain")]
    [InlineData("r 1 10\nr.dat 16 200 12 1o24 0 0 0 II", "Line 2 of the WFDB header has no valid field 5")]
    [InlineData("r 1 10\nr.dat 17", "no sample format 17")]
    [InlineData("r 2 10\nr.dat 16\nr.dat 212", "another sample format")]
    [InlineData("r 1 10\nr.d0 16", "Line 2, signal file r.d0: It is not in the header's folder")]
    [InlineData("r/1 1 10\nr 4", "cannot have segments of its own")]
    [InlineData("r 0 10", "no signals")]
    public void A_damaged_header_is_refused_with_its_place(string header, string reason) =>
        Refuses(() => Record(header, [1, 0, 2, 0]), reason);

    [Fact]
    public void A_header_cannot_reach_outside_its_folder()
    {
        var outside = Folder.Write("other.dat", [1, 0]);
        List<string> names = ["../other.dat", @"..\other.dat", outside];
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(Folder["site/link.dat"], outside);
            Directory.CreateSymbolicLink(Folder["site/up"], Folder.Path);
            names.AddRange(["link.dat", "up/other.dat"]);
        }

        Assert.All(names, name =>
            Refuses(() => RecordingFile.Read(Folder.Write("site/r.hea", $"r 1 10\n{name} 16")), "the header's folder. "));
    }

    [Fact]
    public void A_signal_file_is_found_after_a_move_and_in_any_case() =>
        Assert.Equal([[1]], Values(Record("r 1 10\nold/place/R.DAT 16 1", [1, 0])));

    [Fact]
    public void Naming_the_signal_file_gives_its_record_or_points_to_the_header()
    {
        var counts = Folder.Write("r.mat", MatWriter.Version4(false, ("val", new MatArray([1, 2], [10, 20], "i2"))));
        Folder.Write("r.hea", "r 1 500 2\nr.mat 16+24 10");

        Assert.Equal([[1, 2]], Values(RecordingFile.Read(counts)));
        Refuses(() => RecordingFile.Read(Folder.Write("alone.dat", WfdbWriter.Pack(16, 1, 2, 3, 4, 500))), "Name the .hea file");
    }

    private Recording Record(string header, byte[]? data = null)
    {
        _ = data is null ? null : Folder.Write("r.dat", data);
        return RecordingFile.Read(Folder.Write("r.hea", header));
    }
}
