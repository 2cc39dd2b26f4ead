using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Tests.Signals.Formats.Specimens;
using WfdbWriter = Biosweep.Tests.Signals.Formats.Specimens.WfdbWriter;

namespace Biosweep.Tests.Signals.Formats;

public sealed class EventTests : ReaderTests
{
    private static readonly EdfWriter Edf = new(new EdfTrace("EMG", 10, new long[20]))
    {
        Kind = "EDF+C",
        Annotations = [["+0.25||;+1.25\u00150.5|fist|T1|", "+1.25||;+0.5|rest|"]],
    };

    [Theory]
    [InlineData(null)]
    [InlineData("bin")]
    public void Edf_annotations_are_events_once_with_their_durations(string? annotations) => Assert.Equal(
        [new(0.25, null, "rest"), new(1, 0.5, "fist"), new(1, 0.5, "T1")],
        Read(Edf.Write(), new() { Annotations = annotations }).Events);

    [Theory]
    [InlineData(C3dWriter.Intel)]
    [InlineData(C3dWriter.Dec)]
    [InlineData(C3dWriter.Mips)]
    public void C3d_events_count_from_the_first_frame_that_the_file_has(int processor)
    {
        var trial = new C3dWriter(1, 2, Wave(200)) { Processor = processor, FirstFrame = 3001 };

        Assert.Equal(
            [new(0.5, null, "Cue"), new(1.25, null, "Left Strike")],
            Read((trial with { Events = [(61.25, "Strike", "Left"), (60.5, "Cue", "General")] }).Write()).Events);
        Assert.Equal([new(0.5, null, "RHS")], Read((trial with { Events = [(60.5, "RHS", null)] }).Write()).Events);
    }

    [Fact]
    public void Wfdb_rhythm_notes_are_events_and_other_notes_are_not()
    {
        Folder.Write("r.dat", new byte[200]);
        Folder.Write("r.atr", WfdbWriter.Annotations((0, 28, "(N\0"), (5, 1, "(x"), (20, 28, "(AFIB"), (30, 28, "Jane Doe")));

        var recording = RecordingFile.Read(Folder.Write("r.hea", "r 1 10\nr.dat 16\n"));

        Assert.Equal([new(0, null, "N", EventKind.Rhythm), new(2, null, "AFIB", EventKind.Rhythm)], recording.Events);
        Assert.Equal(["+", "N", "+", "+"], recording.Annotations!.Select(annotation => annotation.Label));
    }

    [Theory]
    [InlineData("sub-1_task-a_emg.edf")]
    [InlineData("sub-1_task-a_recording-left_emg.edf")]
    [InlineData("sub-1_task-a.edf")]
    public void A_bids_table_replaces_the_markers_of_the_recording_beside_it(string name)
    {
        Folder.Write(
            "sub-1_task-a_events.tsv",
            "onset\tduration\ttrial_type\tvalue\n1.5\tn/a\topen, slowly\t2\n-0.5\t0.25\tn/a\t7\n" +
            "n/a\t1\tlost\t3\n1.75\t0\tend\t4\n");

        var recording = RecordingFile.Read(Folder.Write(name, Edf.Write()));

        Assert.Equal([new(-0.5, 0.25, "7"), new(1.5, null, "open, slowly"), new(1.75, null, "end")], recording.Events);
        Warns(recording, "no onset or no label are left out: 1");
        Assert.Equal(3, recording.Annotations!.Count);
    }

    [Fact]
    public void Bids_onsets_are_moved_by_the_start_of_a_physiological_recording()
    {
        Folder.Write("sub-1_events.tsv", "onset\tduration\tvalue\n1\t1\t5\n");
        Folder.Write("sub-1_physio.json", """{ "StartTime": -0.5 }""");

        Assert.Equal([new(1.5, 1, "5")], RecordingFile.Read(Folder.Write("sub-1_physio.edf", Edf.Write())).Events);
    }

    [Theory]
    [InlineData("start\tvalue\n1\t2\n", "needs the column onset")]
    [InlineData("onset\tvalue\nsoon\t2\n", "Line 2, column 1, is not a number")]
    public void A_faulty_bids_table_gives_a_warning_and_the_samples(string table, string words)
    {
        Folder.Write("recording_events.tsv", table);

        Warns(Read(Edf.Write()), words);
    }

    [Fact]
    public void Only_short_numbers_and_standard_codes_may_leave_a_site()
    {
        Assert.All(
            ["0", "-1", "255", "3.0", "0.25", "AFIB", "N", "S  1", "R 12", "S255", "Stimulus/S  1", "T0", "PVC"],
            label => Assert.True(EventLabels.IsStandard(label), label));
        Assert.All(
            ["", "fist", "DOE", "JD", "19540312", "48213", "12.03.54", "1203.54", "1954-03", "S 48213", "T0\n", "T0 Doe", "٣"],
            label => Assert.False(EventLabels.IsStandard(label), label));
    }

    [Theory]
    [InlineData("#Age: 74\n#Sex: Male\n#Dx: 59118001,,270492004\n#Rx: Jane Doe", "74", "Male", "59118001,270492004")]
    [InlineData("# Age: 56.0\r\n# Sex: F\r\n# Dx: AF, RBBB", "56", "Female", "AF,RBBB")]
    [InlineData("#Age: NaN\n#Sex: Unknown\n#Dx: 426783006", null, null, "426783006")]
    [InlineData("#Age: 19540312\n#Sex: female\n#Dx: seen by Dr Doe", null, "Female", null)]
    public void A_challenges_header_gives_age_sex_and_diagnoses(string comments, string? age, string? sex, string? dx)
    {
        Assert.Equal(new(age, sex, dx), ChallengeComments.Read(Folder.Write("r.hea", $"r 1 500\nr.mat 16+24\n{comments}\n")));
        Assert.Null(ChallengeComments.Read(Folder.Write("r.csv", $"{comments}\n1,2\n3,4\n")));
    }
}
