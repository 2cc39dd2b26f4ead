using Biosweep.Client.Views;
using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Tests.Client.Results;

public class ResultsViewTests
{
    private static readonly Bench Study = Bench.Of(36, rows: 3, classes: 3)
        .Each((one, i) => one with { Site = i < 18 ? "north" : "south" });

    [Theory]
    [InlineData(80)]
    [InlineData(120)]
    public void The_headline_comes_with_its_interval_classes_sites_and_trials_and_fits_the_screen(int width)
    {
        var results = Study.With(study => study with { Pairwise = true }).Results();
        var score = results.Tasks[0].Headline!.Scores.Pooled;

        var text = Print(results, width).Out;

        Assert.Contains(
            FormattableString.Invariant(
                $"Selected result: {100 * score.Confusion.BalancedAccuracy:0.0}% balanced accuracy (95% interval "), text);
        Assert.Matches(@"True \\ predicted +healthy +pain +myopathy +Sensitivity +Specificity +Precision", text);
        Assert.Matches(@"\n  south +18 +54 +\d+\.\d% +\d+\.\d-\d+\.\d% +\d+\.\d% +33\.3%", text);
        Assert.Matches(@"Leading trials \(optimistic\)(.|\n)*#2 knn on classic: k=5(.|\n)*pain / myopathy", text);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, width));
    }

    [Fact]
    public void A_matrix_too_wide_for_the_screen_comes_in_parts_with_no_number_broken()
    {
        var text = Print(Bench.Of(72, classes: 12, signal: 100).Results(), 80).Out;

        Assert.InRange(text.Split("True \\ predicted").Length - 1, 2, 4);
        Assert.Matches(@"gesture 12 [ \d]+( +\d+\.\d%)+ *\n", text);
    }

    [Fact]
    public void Optimistic_and_patient_specific_headlines_say_so()
    {
        Assert.Contains("Best trial (optimistic): ", Print(Study.With(study => study with { Nested = false }).Results()).Out);

        var experiment = Study.Run();
        var within = experiment.Submission with { Study = Study.Study with { Split = new() { Within = new(2, 1) } } };
        Assert.Contains(
            "Selected result, patient-specific: ",
            Print(Aggregator.Aggregate(experiment with { Submission = within })).Out);
    }

    [Fact]
    public void Users_text_is_neither_markup_nor_a_control_sequence()
    {
        var printed =
            Print((Study with { Classes = ["[red]", "\e[2J", "біль"], Excluded = [new("north", "a\nb", "Flat.")] }).Results());

        Assert.Matches(@"\[red\] +\\u001b\[2J +біль", printed.Out);
        Assert.DoesNotContain('\e', printed.Out);
        Assert.Equal(@"excluded: a\u000ab (north): Flat.", printed.Error.TrimEnd());
    }

    [Fact]
    public void In_a_pipe_no_sentence_is_broken_and_no_line_is_padded()
    {
        var name = string.Join(' ', Enumerable.Repeat("long", 50));

        var lines = Print(Study.With(study => study with { Name = name }).Results()).Out.ReplaceLineEndings("\n").Split('\n');

        Assert.Equal($"{name}: 108 windows from 36 recordings of 36 subjects at 2 sites", lines[0]);
        Assert.All(lines, line => Assert.Equal(line.TrimEnd(), line));
    }

    [Fact]
    public void Warnings_go_to_the_error_stream()
    {
        var printed = Print((Study with { Notices = [new("manifest", "Look at line 3.")] }).Results());

        Assert.Equal("warning: manifest: Look at line 3.", printed.Error.TrimEnd());
        Assert.DoesNotContain("line 3", printed.Out);
    }

    [Fact]
    public void Of_the_withdrawals_only_the_one_given_on_loading_is_not_repeated()
    {
        var printed = Print((Study with { Notices = [Notice.WithdrawnSince("e1"), new("withdrawn", "Left out.")] }).Results());

        Assert.Equal("warning: withdrawn: Left out.", printed.Error.TrimEnd());
    }

    [Fact]
    public void Subgroups_take_their_lines_from_the_trials_and_an_only_site_has_no_table()
    {
        var plain = Bench.Of(36, rows: 3)
            .Each((one, i) => one with { Columns = new() { ["sex"] = i < 18 ? "F" : "M", ["age"] = $"{20 + i}" } })
            .With(study => study with { Models = [Bench.Grid("knn", "k", 1, 2, 3, 4, 5, 6, 7, 8)] });

        var without = Print(plain.Results()).Out;
        var grouped = Print(plain.With(study => study with { Groups = ["sex", "age"] }).Results()).Out;

        Assert.InRange(grouped.Split('\n').Length, 1, without.Split('\n').Length);
        Assert.DoesNotMatch(@"Site +Subjects", without);
    }

    private static CliResult Print(ExperimentResults results, int? width = null) => Bench.Capture(terminal =>
    {
        if (width is { } columns)
        {
            (terminal.Screen.Profile.Width, terminal.Screen.Profile.Capabilities.Interactive) = (columns, true);
        }

        ResultsView.Print(terminal, results);
    });
}
