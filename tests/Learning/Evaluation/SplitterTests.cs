using Biosweep.Learning.Evaluation;
using CsCheck;

namespace Biosweep.Tests.Learning.Evaluation;

public class SplitterTests
{
    private static readonly Gen<RowLayout> AnyLayout =
        Gen.Select(Gen.Int[0, 11], Gen.Int[0, 20], Gen.String[Gen.Char["abc"], 0, 6])
        .Array[0, 25]
        .Select(all => Layouts.Of(all.Select(one => ($"s{one.Item1}", one.Item2 == 0 ? "" : $"{one.Item2 % 3}", one.Item3))));

    private static readonly SplitRule[] Rules =
    [
        new() { By = "g" },
        new() { By = "g", SharedSubjects = true },
        new() { By = "g", Folds = 0 },
        new() { By = "g", Folds = 2, SharedSubjects = true },
        new() { By = "g", Folds = 9 },
        new() { By = "g", Test = ["1", "7"] },
        new() { By = "g", Test = ["2"], SharedSubjects = true },
        new() { Within = new(2, 1) },
    ];

    [Fact]
    public void Each_value_is_left_out_in_turn_with_numbers_in_their_own_order()
    {
        var splits = Splitter.Outer(
            Layouts.Of(("p", "10", "ab"), ("q", "x", "a"), ("r", "9", "b"), ("s", "unused", "")), new() { By = "fold" }, 1);

        Assert.Equal(["fold 9", "fold 10", "fold x"], splits.Select(split => split.Name));
        Assert.Equal([0, 1], splits[1].Test);
        Assert.Equal([2, 3], splits[1].Train);
    }

    [Fact]
    public void Named_test_values_make_one_split()
    {
        var layout = Layouts.Of(("p", "x", "ab"), ("q", "y", "a"), ("r", "z", "b"));

        var split = Assert.Single(Splitter.Outer(layout, new() { By = "site", Test = ["x", "z"] }, 1));

        Assert.Equal([0, 1, 3], split.Test);
        Assert.Equal([2], split.Train);
    }

    [Fact]
    public void Within_a_recording_the_first_rows_of_each_class_train_and_the_next_test()
    {
        var splits = Splitter.Outer(Layouts.BySubject("aaaababb", "", "bbbaaa"), new() { Within = new(2, 1) }, 1);

        Assert.Equal(["r0", "r2"], splits.Select(split => split.Name));
        Assert.Equal([0, 1, 4, 6], splits[0].Train);
        Assert.Equal([2, 7], splits[0].Test);
        Assert.Equal([10, 13], splits[1].Test);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(10_000)]
    public void Folds_get_equal_shares_of_every_class(int subjects)
    {
        var layout = Layouts.BySubject(Enumerable.Range(0, subjects).Select(s => new string("aaaaaabbbc"[s % 10], 10)));

        var splits = Splitter.Outer(layout, SplitRule.Default, 1);

        Assert.Empty(Splitter.Check(layout, SplitRule.Default, nested: true, seed: 1));
        Assert.Equal(Enumerable.Range(0, subjects * 10), splits.SelectMany(split => split.Test).Order());
        Assert.All(splits, split => Assert.Equal(
            [subjects * 6 / 5, subjects * 3 / 5, subjects / 5],
            Enumerable.Range(0, 3).Select(label => split.Test.Count(row => layout.Labels[row] == label))));
    }

    [Fact]
    public void Folds_follow_the_seed_even_when_subjects_all_differ_in_size()
    {
        var layout = Layouts.BySubject(Enumerable.Range(1, 20).Select(size => new string('a', 3 * size) + new string('b', size)));

        Assert.Equal(Deal(1), Deal(1));
        Assert.Equal(10, Enumerable.Range(0, 10).Select(Deal).Distinct().Count());

        string Deal(int seed) =>
            string.Join(' ', Splitter.Outer(layout, SplitRule.Default, (ulong)seed).SelectMany(split => split.Test));
    }

    [Fact]
    public void A_rare_class_of_beats_is_never_dealt_wholly_into_one_fold()
    {
        var layout = Layouts.BySubject([new string('a', 400), "a" + new string('b', 99), new string('a', 300) + "b", "aa"]);

        Assert.All(
            Enumerable.Range(0, 50).SelectMany(seed => Splitter.Outer(layout, new() { By = "subject", Folds = 2 }, (ulong)seed)),
            split => Assert.Contains(split.Train, row => layout.Labels[row] == 1));
    }

    [Theory]
    [InlineData(12, 4)]
    [InlineData(6, 3)]
    [InlineData(4, 2)]
    public void Inner_folds_divide_the_training_rows_by_subject_and_are_fewer_where_they_must(int subjects, int folds)
    {
        var layout = Layouts.BySubject(Enumerable.Range(0, subjects + 2).Select(s => s % 2 == 0 ? "aaa" : "bb"));
        int[] train = [.. Enumerable.Range(5, layout.Labels.Length - 5)];

        var inner = Splitter.Inner(layout, train, SplitRule.Default, 1);

        Assert.Equal(folds, inner.Count);
        Assert.Equal(Enumerable.Range(0, train.Length), inner.SelectMany(fold => fold.Test).Order());
        Assert.All(inner, fold =>
        {
            Assert.Equal(Enumerable.Range(0, train.Length), fold.Train.Concat(fold.Test).Order());
            Assert.Empty(Subjects(fold.Train).Intersect(Subjects(fold.Test)));
        });

        IEnumerable<string> Subjects(int[] places) => places.Select(at => layout.Info[layout.Recordings[train[at]]].Subject);
    }

    [Fact]
    public void Inner_folds_within_a_recording_are_stretches_of_each_class()
    {
        var inner =
            Splitter.Inner(Layouts.BySubject("aaaaaaaabbbb"), [.. Enumerable.Range(0, 12)], new() { Within = new(8, 1) }, 1);

        Assert.Equal([[0, 1, 8], [2, 3, 9], [4, 5, 10], [6, 7, 11]], inner.Select(fold => fold.Test));
    }

    [Fact]
    public void Splitting_never_throws_and_whatever_passes_the_check_has_every_class_in_every_training_set()
    {
        var passed = 0;
        Gen.Select(AnyLayout, Gen.Int[0, Rules.Length - 1].Select(index => Rules[index])).Sample(
            (layout, rule) =>
            {
                var isSound = Splitter.Check(layout, rule, nested: true, seed: 3).Count == 0;
                passed += isSound ? 1 : 0;
                foreach (var split in Splitter.Outer(layout, rule, 3))
                {
                    var inner = Splitter.Inner(layout, split.Train, rule, 3);
                    Assert.Empty(split.Train.Intersect(split.Test));
                    Assert.True(!isSound || split.Test.Length > 0 && inner.Count >= 2 && inner.All(fold => fold.Test.Length > 0));
                    Assert.True(
                        !isSound || split.Train.Select(row => layout.Labels[row]).Distinct().Count() == layout.Classes.Count);
                }
            },
            seed: "0000000000aa", iter: 3000, threads: 1);
        Assert.NotEqual(0, passed);
    }
}
