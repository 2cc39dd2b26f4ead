using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Client.Output;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Tests.Client.Manifests;

public sealed class ManifestDraftTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly StringWriter _told = new();

    public void Dispose()
    {
        _folder.Dispose();
        _told.Dispose();
    }

    [Theory]
    [InlineData("pain/a well/b", "subject,label | ,pain | ,well", "fill in subject")]
    [InlineData("S01/a S02/a", "subject,label | S01, | S02,", "guessed subject (S01, S02)")]
    [InlineData("raw/pain/007/a raw/well/008/a", "subject,label | 007,pain | 008,well", "guessed label (pain, well)")]
    [InlineData("p1/gait/a p2/rest/a", "subject,label | p1,gait | p2,rest", "taken for one person")]
    [InlineData("pain/ann/a well/bob/a", "subject,label | ann,pain | bob,well", "guessed subject (ann, bob)")]
    [InlineData("pain/S1_a well/S1_b", "subject,label | S1,pain | S1,well", "if the numbering restarts")]
    [InlineData("pain/S1_a well/b", "subject,label | ,pain | ,well", "fill in subject")]
    [InlineData("pain/day1/a well/day2/a", "subject,label,session | ,pain,day1 | ,well,day2", "fill in subject")]
    [InlineData("grade1/a grade2/a", "subject,label | ,grade1 | ,grade2", "guessed label")]
    [InlineData("0/a 1/a", "subject,label,folder1 | ,,0 | ,,1", "Rename it")]
    [InlineData("siteA/pain/a siteB/well/a", "subject,label,site | ,pain,siteA | ,well,siteB", "guessed site")]
    [InlineData("loose pain/a well/a", "subject,label | , | ,pain | ,well", "fill in label: It is empty in 1")]
    public void The_layout_fills_the_columns_and_every_guess_is_told(string records, string cells, string told)
    {
        foreach (var record in records.Split(' '))
        {
            Synthetic.Emg(_folder[$"{record}.hea"], 0, 1, seconds: 0.1);
        }

        var lines = File.ReadAllLines(Draft()).Select(line => line.Split(',', 2)).ToList();

        Assert.Equal(records.Split(' ').Select(record => $"{record}.hea").Prepend("file"), lines.Select(line => line[0]));
        Assert.Equal(cells, string.Join(" | ", lines.Select(line => line[1])));
        Assert.Contains(told, _told.ToString());
    }

    [Fact]
    public void A_missing_rate_is_asked_for_and_other_files_are_named()
    {
        _folder.Write("S1.txt", string.Join('\n', Enumerable.Range(0, 100).Select(i => i * 37 % 11)));
        _folder.Write("notes.txt", "Recorded on a Monday.");
        _folder.Write(".hidden", "1\n5\n2\n");

        Assert.Equal(["file,subject,label,rate_hz", "S1.txt,S1,,"], File.ReadAllLines(Draft()));
        Assert.Contains("fill in rate_hz", _told.ToString());
        Assert.Contains("Left out notes.txt", _told.ToString());
    }

    [Fact]
    public void A_complete_draft_reads_back_and_no_cell_is_a_formula()
    {
        Synthetic.Ecg(_folder["=боль, a/S1/a.hea"], 1, seconds: 5);
        Synthetic.Ecg(_folder["well/S2/a.hea"], 2, seconds: 5);
        List<Problem> problems = [];

        var manifest = ManifestReader.Read(Draft(), problems)!;

        Assert.Empty(problems);
        Assert.Equal(["=боль, a/S1/a.hea", "well/S2/a.hea"], manifest.Rows.Select(row => row.File));
        Assert.DoesNotContain("\"=", File.ReadAllText(manifest.Path));
        Assert.DoesNotContain("fill in", _told.ToString());
    }

    [Fact]
    public void A_manifest_is_never_written_over()
    {
        Synthetic.Emg(_folder["a.hea"], 0, 1);
        var path = _folder.Write("recordings.csv", "mine");

        Assert.Throws<InputException>(Draft);
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public void A_folder_with_no_recording_gets_no_manifest()
    {
        Assert.Contains("no recording", Assert.Throws<InputException>(Draft).Message);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void A_BIDS_folder_gives_its_recordings_alone_with_their_names_and_participants()
    {
        foreach (var stem in (string[])["sub-01/ses-a/emg/sub-01_ses-a_task-grip", "sub-02/ses-b/emg/sub-02_ses-b_task-pinch"])
        {
            Synthetic.Emg(_folder[$"{stem}_emg.hea"], 0, 1, seconds: 0.1);
            _folder.Write($"{stem}_emg.json", "{}");
            _folder.Write($"{stem}_events.tsv", "onset\tduration\tvalue\n0\t0.05\t1\n0.05\t0.05\t2\n");
            _folder.Write($"{stem}_electrodes.tsv", "x\ty\tz\n1\t5\t2\n4\t2\t7\n3\t8\t1\n");
        }

        Synthetic.Emg(_folder["derivatives/sub-01/sub-01_task-grip_emg.hea"], 0, 1, seconds: 0.1);
        _folder.Write("dataset_description.json", "{}");
        _folder.Write("README", "Grips.");
        _folder.Write("participants.tsv", "participant_id\tAge\tgroup\nsub-02\tn/a\tpain\nsub-01\t31\twell\n");

        Assert.Equal(
            ["subject,label,session,task,age,group", "sub-01,,ses-a,grip,31,well", "sub-02,,ses-b,pinch,,pain"],
            File.ReadAllLines(Draft()).Select(line => line.Split(',', 2)[1]));
        Assert.Contains("uploaded with the recordings, age and group among them", _told.ToString());
        Assert.DoesNotContain("Left out", _told.ToString());
    }

    [Fact]
    public void The_files_that_a_header_names_are_neither_listed_nor_warned_of()
    {
        _folder.Write("S1.vhdr", """
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=samples.eeg
            MarkerFile=marks.vmrk
            DataFormat=BINARY
            DataOrientation=MULTIPLEXED
            NumberOfChannels=1
            SamplingInterval=1000
            [Binary Infos]
            BinaryFormat=INT_16
            [Channel Infos]
            Ch1=EMG,,1
            """);
        _folder.Write("marks.vmrk", "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n");
        _folder.Write("S1_events.tsv", "onset\tduration\tvalue\n0\t0.05\t1\n0.05\t0.05\t2\n");
        File.WriteAllBytes(_folder["samples.eeg"], [.. Enumerable.Range(0, 200).Select(i => (byte)(i * 37))]);

        Assert.Equal(["file,subject,label", "S1.vhdr,S1,"], File.ReadAllLines(Draft()));
        Assert.DoesNotContain("Left out", _told.ToString());
    }

    [Fact]
    public void A_challenges_comments_become_columns_of_which_the_contributor_is_told()
    {
        Synthetic.Ecg(_folder["S1.hea"], 1, seconds: 5);
        Synthetic.Ecg(_folder["S2.hea"], 2, seconds: 5);
        File.AppendAllText(_folder["S1.hea"], "# Age: 61\n# Sex: F\n# Dx: 164889003,59118001\n# Name: planted\n");

        Assert.Equal(
            ["file,subject,age,sex,dx", "S1.hea,S1,61,Female,\"164889003,59118001\"", "S2.hea,S2,,,"],
            File.ReadAllLines(Draft()));
        Assert.Contains("uploaded with the recordings, age, sex and dx among them", _told.ToString());
        Assert.DoesNotContain("fill in", _told.ToString());
    }

    private string Draft() => ManifestDraft.Write(_folder.Path, new Terminal(Stream.Null, _told));
}
