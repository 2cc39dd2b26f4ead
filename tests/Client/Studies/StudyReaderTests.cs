using System.Text;
using Biosweep.Learning.Evaluation;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Client.Studies.StudyText;

namespace Biosweep.Tests.Client.Studies;

public class StudyReaderTests
{
    private const string EveryKey = """
        name: боль в спине
        data:
          - dataset: lumbar
          - recordings: clinic\recordings.csv
            site: clinic
            where: { Exercise: [gait, standing], subject: 007, rich: yes, side: no }
            channels: [RF]
        signal: { channels: 2, start: 0.5, duration: 60, band: [20, 450.5], notch: 50, resample: 1000, window: 5, step: 2.5 }
        features: [sodp25, sodp + entropy]
        classes: { well: healthy, ill: [acute, chronic] }
        pairwise: yes
        screen: 0.05
        split: { by: Site, test: clinic, shared_subjects: true }
        select: none
        seed: 9007199254740993
        models:
          - forest: { trees: [100, 500], weights: [none, { ill: 2.5 }] }
          - knn
        """;

    [Fact]
    public void Every_key_is_read()
    {
        var study = Read(EveryKey);

        Assert.Equal(
            ("боль в спине", true, 0.05, false, 9007199254740993),
            (study.Name, study.Pairwise, study.Screen, study.Nested, study.Seed));
        Assert.Equal(("lumbar", 2), (study.Data[0].Dataset, study.Data[0].Channels.Single().Number));
        Assert.Equal(
            ("clinic/recordings.csv", "clinic", "RF"),
            (study.Data[1].Recordings, study.Data[1].Site, study.Data[1].Channels[0].Name));
        Assert.Equal(
            new() { Start = 0.5, Duration = 60, Band = new(20, 450.5), Notch = 50, Resample = 1000, Window = 5, Step = 2.5 },
            study.Signal);
        Assert.Equal(["sodp25", "sodp+entropy"], study.Features);
        Assert.Equal(
            ["well=healthy", "ill=acute,chronic"], study.Classes!.Select(one => $"{one.Name}={string.Join(',', one.Labels)}"));
        Assert.Equal(
            ("site", "clinic", null, true),
            (study.Split.By, study.Split.Test!.Single(), study.Split.Folds, study.Split.SharedSubjects));
    }

    [Fact]
    public void Scalars_stay_as_typed_and_columns_are_in_lower_case() => Assert.Equal(
        ["exercise=gait,standing", "subject=007", "rich=yes", "side=no"],
        Read(EveryKey).Data[1].Where.Select(pair => $"{pair.Key}={string.Join(',', pair.Value)}"));

    [Fact]
    public void The_last_key_of_a_grid_varies_fastest() => Assert.Equal(
        ["trees=100, weights=none", "trees=100, weights={ill: 2.5}",
            "trees=500, weights=none", "trees=500, weights={ill: 2.5}", ""],
        Read(EveryKey).Models.SelectMany(grid => grid.Points).Select(point => point.ToString()));

    [Fact]
    public void Defaults_are_filled_in()
    {
        var study = Read(With(""));

        Assert.Equal(("trial", 1, true, false), (study.Name, study.Seed, study.Nested, study.Pairwise));
        Assert.Equal((SignalRecipe.Emg, SplitRule.Default, null, null), (study.Signal, study.Split, study.Beats, study.Classes));
        Assert.Equal(1, study.Data.Single().Channels.Single().Number);
    }

    [Theory]
    [InlineData("beats: {}")]
    [InlineData("beats:")]
    [InlineData("beats: ~\nsignal:")]
    public void Empty_beats_bring_the_defaults_of_an_ecg(string lines)
    {
        var study = Read(With(lines));

        Assert.Equal((SignalRecipe.Ecg, new BeatWindow(64, 64)), (study.Signal, study.Beats));
    }

    [Fact]
    public void None_turns_a_default_step_off() =>
        Assert.Equal(new SignalRecipe(), Read(With("beats: {}\nsignal: { band: none, resample: none }")).Signal);

    [Fact]
    public void Beat_symbols_are_case_sensitive() =>
        Assert.Equal(["j", "J"], Read(With("beats: {}\nclasses: { N: j, S: J }")).Classes!.SelectMany(one => one.Labels));

    [Theory]
    [InlineData("{}", "subject", 5)]
    [InlineData("{ folds: 10 }", "subject", 10)]
    [InlineData("{ by: subject }", "subject", null)]
    [InlineData("{ by: fold, folds: 3 }", "fold", 3)]
    public void A_split_has_folds_only_where_they_are_meant(string split, string by, int? folds) =>
        Assert.Equal(new SplitRule { By = by, Folds = folds }, Read(With($"split: {split}")).Split);

    [Fact]
    public void Anchors_and_merges_are_followed()
    {
        var study = Read(With("data:\n- &first { recordings: a.csv, site: x, channels: [3] }\n- { <<: *first, site: y }"));

        Assert.Equal(
            ["a.csv x 3", "a.csv y 3"], study.Data.Select(source => $"{source.Recordings} {source.Site} {source.Channels[0]}"));
    }

    [Theory]
    [InlineData("utf-8", "\r\n", " ")]
    [InlineData("utf-16", "\r\n", " ")]
    [InlineData("utf-16BE", "\n", " ")]
    [InlineData("utf-8", "\r", "\u00A0")]
    public void Encoding_line_ends_and_pasted_spaces_change_nothing(string name, string lineEnd, string space)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = EveryKey.ReplaceLineEndings(lineEnd).Replace(" ", space);

        Assert.Equal(Dump(Read(EveryKey)), Dump(Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)])));
    }

    [Theory]
    [InlineData(EveryKey)]
    [InlineData("name: 'null'")]
    [InlineData("name: \"a 🙂 <b> \\\" #\"\nsplit: { by: fold, folds: 3 }\nscreen: 0.000001")]
    [InlineData("beats: { before: 10, per_class: 7 }\nsignal: { band: none, resample: none }\nsplit: { within: recording, "
        + "train: 3, test: 4 }")]
    public void A_written_study_reads_back_the_same(string lines)
    {
        var study = Read(With(lines));

        Assert.Equal(Dump(study), Dump(Read(Written(study))));
    }

    [Theory]
    [InlineData("data.1", ":4")]
    [InlineData("data.1.where", ":6")]
    [InlineData("data.0.where", ":3")]
    [InlineData("split", ":13")]
    [InlineData("models.1", ":18")]
    [InlineData("beats.before", "")]
    public void A_key_has_its_own_place_or_its_parents(string key, string line) =>
        Assert.EndsWith($"trial.yaml{line}", TryRead(EveryKey).File!.PlaceOf(key));
}
