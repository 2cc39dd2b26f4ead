using System.Globalization;
using Biosweep.Studies;

namespace Biosweep.Tests.Client.Results;

public class WarningTests
{
    private static readonly Bench Clean = Bench.Of(24)
        .With(study => study with { Nested = false, Models = [Bench.Grid("knn", "k", 1)] });

    [Fact]
    public void A_clean_balanced_dataset_gets_no_warning() =>
        Assert.Empty(Clean.Each((one, i) => one with
        {
            Site = i < 12 ? "north" : "south",
            Facts = one.Facts with { Rate = i < 12 ? 1000 : 2048, Seconds = 10 + i / 2 % 5 },
            Columns = new() { ["side"] = i / 2 % 2 == 0 ? "left" : "right", ["age"] = Text(30 + i * 7 % 11) },
        }).Results().Warnings);

    [Theory]
    [InlineData("site")]
    [InlineData("rate")]
    [InlineData("duration")]
    [InlineData("unit")]
    public void A_fact_of_the_recording_that_predicts_the_class_is_named(string fact)
    {
        var bench = Clean.Each((one, i) => one.Class == 0 || i == 1 ? one : fact switch
        {
            "site" => one with { Site = "south" },
            "rate" => one with { Facts = one.Facts with { Rate = 2000 } },
            "duration" => one with { Facts = one.Facts with { Seconds = 20 + i } },
            _ => one with { Facts = one.Facts with { Units = ["N"] } },
        });

        Assert.Contains($"{fact} alone tells healthy from pain with 96%", Only("confound", bench));
    }

    [Theory]
    [InlineData("device", "acme", "zenith", true)]
    [InlineData("age", "2{0}", "6{0}", true)]
    [InlineData("height_m", "1,6{0}", "1,8{0}", true)]
    [InlineData("record", "1{0}", "9{0}", false)]
    [InlineData("note", "healthy {0}", "ill {0}", false)]
    [InlineData("fold", "1", "2", false)]
    [InlineData("pain_score", "", "7", false)]
    public void A_column_is_a_confound_unless_it_identifies_or_is_missing(string column, string healthy, string ill, bool fires)
    {
        var bench = Clean.Each((one, i) => one with
        {
            Columns =
                new() { [column] = (one.Class == 0 ? healthy : ill).Replace("{0}", Text(10 + i), StringComparison.Ordinal) },
        });

        Assert.Equal(
            fires ? [$"The column '{column}'"] : [],
            bench.Results().Warnings.Select(warning => warning.Message.Split(" alone")[0]));
    }

    [Fact]
    public void Lengths_that_differ_by_a_sample_are_no_confound() =>
        Assert.Empty(
            Clean.Each((one, _) => one with { Facts = one.Facts with { Seconds = 10 + one.Class / 1000.0 } }).Results().Warnings);

    [Fact]
    public void A_leak_is_reported_only_if_a_subject_really_lies_on_both_sides()
    {
        var apart = Clean.Each((one, i) => one with { Columns = new() { ["session"] = i < 12 ? "1" : "2" } })
            .With(study => study with { Split = new() { By = "session", SharedSubjects = true } });

        Assert.Empty(apart.Results().Warnings);
        Assert.Contains(
            "1 subject (north/p000)",
            Only("leak", apart.Each((one, i) => i == 22 ? one with { Subject = "p000" } : one)));
    }

    [Fact]
    public void Only_repeated_recordings_count_as_duplicates() =>
        Assert.Contains("1 recording with the same samples as an earlier one (twin.wav)", Only("duplicate", Clean with
        {
            Excluded = [new("north", "flat.wav", "It is flat."), new("north", "twin.wav", "It repeats f0.wav.", Duplicate: true)],
        }));

    [Fact]
    public void A_class_is_small_by_its_subjects_however_many_rows_they_have() =>
        Assert.Contains(
            "pain (4 subjects)",
            Only("small-class", Bench.Of(24, rows: 20).Each((one, i) => one with { Class = i < 4 ? 1 : 0 })));

    [Fact]
    public void A_mix_of_known_and_unknown_units_is_reported() =>
        Assert.Contains(
            "2 in an unknown unit (such as f0.wav) and 22 in mV",
            Only("unit", Clean.Each((one, i) => i < 2 ? one with { Facts = one.Facts with { Units = [null] } } : one)));

    [Fact]
    public void Flaws_get_a_line_for_each_kind_and_notices_pass_through()
    {
        Notice hum = new("hum", "Add a notch."), clipping = new("clipping", "Lower the gain."), notice = new(
            "manifest", "Look at line 3.");
        var bench =
            Clean.Each((one, i) => one with { Facts = one.Facts with { Quality = i == 5 ? [hum, hum, clipping] : [hum] } });

        Assert.Equal(
            [
                new("quality", "Clipping in f5.wav. Lower the gain."),
                new(
                    "quality",
                    "Mains hum in 24 of 24 recordings (f0.wav, f1.wav, f2.wav and 21 more). In the first: Add a notch."),
                notice,
            ],
            (bench with { Notices = [notice] }).Results().Warnings);
    }

    private static string Only(string kind, Bench bench) =>
        Assert.Single(bench.Results().Warnings, warning => warning.Kind == kind).Message;

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
