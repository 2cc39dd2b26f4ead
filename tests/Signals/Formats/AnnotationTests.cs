using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats;

public sealed class AnnotationTests : ReaderTests
{
    private static readonly Annotation[] TwoBeats = [new(0.5, "N", true), new(2, "V", true)];

    private readonly string _header;

    /// <summary>Ten seconds at 100 frames a second, with two samples in a frame.</summary>
    public AnnotationTests()
    {
        Folder.Write("r.dat", new byte[4000]);
        _header = Folder.Write("r.hea", "r 1 100\nr.dat 16x2");
    }

    [Fact]
    public void Wfdb_annotations_come_back_in_order_with_their_symbols_and_no_free_text()
    {
        var kinds = Gen.OneOf(
            (1, "N", true), (11, "j", true), (41, "r", true), (28, "+", false), (22, "\"", false), (45, "[45]", false));
        var times = Gen.OneOf(Gen.Long[1, 3000], Gen.Long[1, int.MaxValue]);
        ForAll(Gen.Select(times, kinds, Gen.OneOf<string?>(null, "Jane Doe", "odd")).Array[0, 20], marks =>
        {
            Folder.Write("r.atr", WfdbWriter.Annotations([.. marks.Select(mark => (mark.Item1, mark.Item2.Item1, mark.Item3))]));

            Assert.Equal(
                marks.OrderBy(mark => mark.Item1)
                    .Select(mark => new Annotation(mark.Item1 / 100.0, mark.Item2.Item2, mark.Item2.Item3)),
                RecordingFile.Read(_header).Annotations);
        });
    }

    [Fact]
    public void Code_zero_moves_the_clock_and_the_words_for_fields_do_not() => Assert.Equal(
        TwoBeats,
        With(new Bytes().Whole(2, 20, (1 << 10) + 30, (60 << 10) + 9, (61 << 10) + 1, (62 << 10) + 2, (5 << 10) + 150, 0))
            .Annotations);

    [Fact]
    public void A_file_may_have_its_own_resolution_and_codes()
    {
        var recording = With(WfdbWriter.Annotations(
            (0, 22, "## time resolution: 1000"), (0, 22, "## annotation type definitions"), (0, 22, "42 PVC early beat"),
            (0, 22, "43 lead lead off"), (0, 22, "## end of definitions"), (500, 42, null), (750, 43, null)));

        Assert.Equal([new(0.5, "PVC", true), new(0.75, "lead", false)], recording.Annotations);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_cut_file_and_beats_past_the_end_are_pointed_out()
    {
        Warns(With(WfdbWriter.Annotations((5, 1, null), (9, 1, null))[..^2]), "no end mark");
        Warns(With(WfdbWriter.Annotations((5000, 1, null))), "1 annotated beats lie outside");
        Refuses(
            () => With(WfdbWriter.Annotations((5, 1, "long text"))[..8]),
            "Annotations in r.ann: It ends within the annotation at byte 2");
    }

    [Theory]
    [InlineData("sample,label\n50,N\n200,V")]
    [InlineData("Beats of r\nType;Time (s)\nV;2\nN;0,5")]
    [InlineData("time_ms\tsymbol\n500\tN\n2000\tV")]
    [InlineData("0:00.500 N\n0:02.000 V")]
    [InlineData("      Time   Sample #  Type  Sub Chan  Num\n 0:00.500   50   N  0  0  0\n 0:02.000  200   V  0  0  0")]
    public void A_table_says_what_its_times_count(string table)
    {
        var recording = With(table);

        Assert.Equal(TwoBeats, recording.Annotations);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Times_with_no_unit_are_never_guessed_silently()
    {
        Assert.Equal(TwoBeats, With("0.5,N\n2,V").Annotations);
        Warns(With("time,label\n0.5,N\n2,V"), "taken for seconds");
        Refuses(() => With("time,label\n50,N\n200,V"), "Head the column 'seconds', 'ms' or 'sample'");
        Refuses(() => With("sample,label\n1,N\n2.5,V"), "Line 3 has a fraction");
        Refuses(() => With("sample,label\n1,N\nsoon,V"), "Line 3, column 1, is not a time");
    }

    [Fact]
    public void A_table_may_use_its_own_short_labels_but_not_sentences()
    {
        var recording = With("seconds,label\n1,type2\n2,+\n3,noise\n4,Mrs Doe coughs");

        Assert.Equal(
            [new(1, "type2", true), new(2, "+", false), new(3, "\"", false), new(4, "\"", false)], recording.Annotations);
        Warns(recording, "2 of the 4 annotations are not taken for beats");
    }

    [Fact]
    public void Edf_events_are_beats_only_when_asked_for_and_only_under_a_beats_name()
    {
        var path = Folder.Write("e.edf", new EdfWriter(new EdfTrace("ECG", 4, [1, 2, 3, 4]))
        {
            Annotations = [["+0||;+0.25|N|;+0.5|Doe|;+0.75|Normal beat|"]],
        }.Write());
        Annotation[] asked = [new(0.25, "N", true), new(0.5, "\"", false), new(0.75, "Normal beat", true)];

        Assert.Equal(asked.Select(annotation => annotation with { IsBeat = false }), RecordingFile.Read(path).Annotations);
        Assert.Equal(asked, RecordingFile.Read(path, new() { Annotations = "edf" }).Annotations);
        Assert.Equal(asked, RecordingFile.Read(_header, new() { Annotations = path }).Annotations);
    }

    [Fact]
    public void Sample_numbers_need_one_known_rate()
    {
        var table = Folder.Write("beats.csv", "sample,label\n5,N\n20,V");
        var mixed = new EdfWriter(new("A", 2, [1, 2]), new("B", 1, [1])).Write();

        Assert.Equal(TwoBeats, Read(NpyWriter.Vector(Wave(30)), new() { Annotations = table, Rate = 10 }).Annotations);
        Refuses(() => Read(NpyWriter.Vector(Wave(30)), new() { Annotations = table }), "Give the rate");
        Refuses(() => Read(mixed, new() { Annotations = table }), "channels differ in rate");
    }

    [Fact]
    public void Annotations_may_be_absent_only_if_nobody_asked_for_them()
    {
        Assert.Null(RecordingFile.Read(_header).Annotations);
        Refuses(() => RecordingFile.Read(_header, new() { Annotations = "qrs" }), "(qrs) are not there");
        Refuses(() => RecordingFile.Read(_header, new() { Annotations = "hea" }), "the recording itself");
    }

    private Recording With(string table) => With(Encoding.UTF8.GetBytes(table));

    private Recording With(byte[] annotations)
    {
        Folder.Write("r.ann", annotations);
        return RecordingFile.Read(_header, new() { Annotations = ".ann" });
    }
}
