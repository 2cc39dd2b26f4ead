using System.Text.Json;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Tests.Learning.Evaluation;

public sealed class PerSubjectTests
{
    private static readonly SplitRule BySession = new() { Per = "subject", By = "session" };

    private static readonly RowLayout Wearers = Layouts.Of(
        ("ann", "1", "ab"), ("bo", "2", "ab"), ("ann", "2", "ab"), ("bo", "10", "aa"), ("cy", "2", "ab"));

    [Fact]
    public void Each_subject_is_tested_on_each_of_their_values_by_their_own_rows()
    {
        Assert.Empty(Splitter.Check(Wearers, BySession, nested: false, seed: 1));
        Assert.Equal(
            ["ann, session 1: 4 5 | 0 1", "ann, session 2: 0 1 | 4 5", "bo, session 2: 6 7 | 2 3", "bo, session 10: 2 3 | 6 7"],
            Describe(Wearers, BySession));
    }

    [Fact]
    public void Test_and_folds_apply_to_the_values_that_a_subject_has()
    {
        Assert.Equal(
            ["ann, session 1: 4 5 | 0 1", "bo, session 10: 2 3 | 6 7"], Describe(Wearers, BySession with { Test = ["1", "10"] }));
        Assert.Equal(
            ["ann, fold 1", "ann, fold 2", "bo, fold 1", "bo, fold 2"],
            Splitter.Outer(Wearers, BySession with { Folds = 3 }, 1).Select(split => split.Name));
    }

    [Fact]
    public void Subjects_with_no_split_and_classes_with_no_training_row_are_listed()
    {
        var gaps = PerSubject.Gaps(Wearers, BySession, 1);

        Assert.Equal(["cy"], gaps.Unsplit);
        Assert.Equal([new("bo", "bo, session 2", "b", TestRows: 1)], gaps.Untrained);
        Assert.Equal(["bo", "cy"], PerSubject.Gaps(Wearers, BySession with { Test = ["1"] }, 1).Unsplit);
        Assert.Empty(PerSubject.Gaps(Wearers, BySession with { Per = null }, 1).Unsplit);
    }

    [Fact]
    public void A_rule_that_splits_nobody_or_makes_no_sense_is_refused()
    {
        AssertRefused("No subject has two values of session", Layouts.Of(("ann", "1", "ab"), ("bo", "2", "ab")), BySession);
        AssertRefused("No recording has the session 3", Wearers, BySession with { Test = ["1", "3"] });
        AssertRefused("`per` must be subject", Wearers, BySession with { Per = "site" });
        AssertRefused("`per` must be subject", Wearers, BySession with { By = "subject" });
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public void Inner_folds_keep_whole_values_where_there_are_several_and_else_whole_events(int sessions, bool wholeValues)
    {
        var rows = Layouts.Of(
            from session in Enumerable.Range(1, sessions)
            from own in "aaa bbb aa bb aaaa bbbb".Split(' ')
            select ("ann", $"{session}", own));
        rows = rows with { Info = [.. rows.Info.Select(info => info with { Name = "one file" })] };
        Assert.Empty(Splitter.Check(rows, BySession, nested: true, seed: 1));

        Assert.All(Splitter.Outer(rows, BySession, 1), outer =>
        {
            var inner = Splitter.Inner(rows, outer.Train, BySession, 1);

            Assert.Equal(wholeValues ? 2 : 3, inner.Count);
            Assert.Equal(Enumerable.Range(0, outer.Train.Length), inner.SelectMany(fold => fold.Test).Order());
            Assert.All(inner, fold => Assert.Empty(fold.Train.Select(Unit).Intersect(fold.Test.Select(Unit))));

            string Unit(int at) =>
                wholeValues ? rows.Info[rows.Recordings[outer.Train[at]]].Group : $"{rows.Recordings[outer.Train[at]]}";
        });
    }

    [Fact]
    public void One_event_of_a_class_cannot_bear_inner_folds()
    {
        var rows = Layouts.Of(("ann", "1", "aa"), ("ann", "1", "aa"), ("ann", "1", "bbbb"), ("ann", "2", "ab"));
        var rule = BySession with { Test = ["2"] };

        var problem = Assert.Single(Splitter.Check(rows, rule, nested: true, seed: 1));

        Assert.Matches(@"only 1 recording or event .*\(such as b when testing ann, session 2\).*`select: none`", problem);
        Assert.Empty(Splitter.Check(rows, rule, nested: false, seed: 1));
    }

    [Fact]
    public void A_rule_without_it_is_stored_as_before()
    {
        Assert.DoesNotContain("Per", JsonSerializer.Serialize(SplitRule.Default), StringComparison.Ordinal);
        Assert.Equal(BySession, JsonSerializer.Deserialize<SplitRule>(JsonSerializer.Serialize(BySession)));
    }

    private static void AssertRefused(string start, RowLayout rows, SplitRule rule) =>
        Assert.StartsWith(start, Assert.Single(Splitter.Check(rows, rule, nested: false, seed: 1)), StringComparison.Ordinal);

    private static IEnumerable<string> Describe(RowLayout rows, SplitRule rule) => Splitter.Outer(rows, rule, 1)
        .Select(split => $"{split.Name}: {string.Join(' ', split.Train)} | {string.Join(' ', split.Test)}");
}
