using Biosweep.Learning.Evaluation;

namespace Biosweep.Tests.Learning.Evaluation;

public class SplitCheckTests
{
    private static readonly SplitRule BySite = new() { By = "site" };

    private static readonly RowLayout TwoSites =
        Layouts.Of(Enumerable.Range(0, 8).Select(s => ($"s{s}", s < 4 ? "x" : "y", s % 2 == 0 ? "a" : "b")));

    [Fact]
    public void Every_problem_is_listed_at_once()
    {
        var layout =
            Layouts.Of(("p", "x", "a"), ("p", "y", "a"), ("q", "x", "a"), ("r", "", "a"), ("s", "x", "b"), ("t", "y", "a"));

        Assert.Collection(
            Splitter.Check(layout, BySite with { Test = ["x", "mars"] }, nested: true, seed: 1),
            problem => Assert.Contains("missing for 1 recording (r3)", problem),
            problem => Assert.Contains("No recording has the site mars that `test` names. Choose from x and y.", problem),
            problem => Assert.Contains("puts 1 subject on both sides (p)", problem),
            problem => Assert.Contains("The class b has only 1 subject", problem));
    }

    [Fact]
    public void Subjects_on_both_sides_are_refused_unless_the_study_accepts_them()
    {
        var layout = Layouts.Of(Enumerable.Range(0, 20).Select(i => ($"s{i / 2}", $"{i % 2}", i / 2 % 2 == 0 ? "a" : "b")));

        Assert.Contains(
            "10 subjects on both sides (s0, s1, s2 and 7 more)", Assert.Single(Splitter.Check(layout, BySite, true, 1)));
        Assert.Contains("both sides", Assert.Single(Splitter.Check(layout, BySite with { Folds = 2 }, true, 1)));
        Assert.Empty(Splitter.Check(layout, BySite with { SharedSubjects = true }, true, 1));
    }

    [Fact]
    public void A_subject_with_two_values_on_the_same_side_is_sound()
    {
        var layout = Layouts.Of(("p", "x", "ab"), ("p", "y", "ab"), ("q", "z", "ab"));

        Assert.Empty(Splitter.Check(layout, BySite with { Test = ["z"] }, nested: false, seed: 1));
    }

    [Fact]
    public void A_class_found_at_one_site_cannot_be_learnt_when_that_site_is_tested()
    {
        var layout = Layouts.Of(("p", "x", "a"), ("q", "x", "a"), ("r", "y", "a"), ("s", "y", "b"), ("t", "y", "b"));

        Assert.Contains(
            "All 2 subjects of the class b are tested in site y",
            Assert.Single(Splitter.Check(layout, BySite, false, 1)));
        Assert.Empty(Splitter.Check(layout, BySite with { Test = ["x"] }, false, 1));
    }

    [Fact]
    public void Nested_selection_needs_two_training_subjects_of_each_class()
    {
        var layout = Layouts.BySubject("a", "a", "a", "a", "a", "b", "b");

        Assert.Empty(Splitter.Check(layout, SplitRule.Default, nested: false, seed: 1));
        Assert.Contains("set `select: none`", Assert.Single(Splitter.Check(layout, SplitRule.Default, nested: true, seed: 1)));
    }

    [Fact]
    public void Beat_classes_that_some_subjects_lack_are_sound() =>
        Assert.Empty(
            Splitter.Check(Layouts.BySubject("aaa", "aab", "aac", "abc", "aaaa", "ab", "ac", "abc"), SplitRule.Default, true, 1));

    [Fact]
    public void One_persons_sessions_bear_nested_selection_if_the_study_shares_subjects()
    {
        var layout = Layouts.Of(Enumerable.Range(0, 6).Select(i => ("p", $"{i / 2}", i % 2 == 0 ? "aa" : "bb")));
        var rule = new SplitRule { By = "session", SharedSubjects = true };

        Assert.Empty(Splitter.Check(layout, rule, nested: true, seed: 1));
        Assert.Equal(2, Splitter.Inner(layout, Splitter.Outer(layout, rule, 1)[0].Train, rule, 1).Count);
    }

    [Fact]
    public void A_side_must_not_be_empty()
    {
        Assert.Contains(
            "nothing to train on", Assert.Single(Splitter.Check(TwoSites, BySite with { Test = ["x", "y"] }, true, 1)));
        Assert.Contains("Choose from x and y", Assert.Single(Splitter.Check(TwoSites, BySite with { Test = ["X"] }, true, 1)));
        Assert.Contains(
            "Every recording has the site x",
            Assert.Single(Splitter.Check(Layouts.Of(("p", "x", "ab")), BySite, true, 1)));
    }

    [Fact]
    public void There_must_be_a_value_for_each_fold() =>
        Assert.Contains(
            "3 folds but only 2 values of site",
            Assert.Single(Splitter.Check(TwoSites, BySite with { Folds = 3 }, true, 1)));

    [Fact]
    public void A_class_with_no_rows_is_named() =>
        Assert.Contains(
            "The class z has no rows",
            Assert.Single(Splitter.Check(TwoSites with { Classes = ["a", "b", "z"] }, BySite, true, 1)));

    [Fact]
    public void Within_a_recording_only_the_numbers_of_rows_matter()
    {
        var layout = Layouts.BySubject("aaabbb", "aaabb");

        Assert.Empty(Splitter.Check(layout, new() { Within = new(1, 1) }, nested: false, seed: 1));
        Assert.Contains(
            "Raise `train`", Assert.Single(Splitter.Check(layout, new() { Within = new(1, 1) }, nested: true, seed: 1)));
        Assert.Contains("in r1.", Assert.Single(Splitter.Check(layout, new() { Within = new(2, 1) }, nested: true, seed: 1)));
    }
}
