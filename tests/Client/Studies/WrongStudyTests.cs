using Biosweep.Studies;
using Biosweep.Studies.Text;
using CsCheck;
using static Biosweep.Tests.Client.Studies.StudyText;

namespace Biosweep.Tests.Client.Studies;

public class WrongStudyTests
{
    [Theory]
    [InlineData("featurs: sodp", 1, "Did you mean 'features'?")]
    [InlineData("signal:\n  notch: 50\n  windw: 2", 3, "Did you mean 'window'?")]
    [InlineData("notch: 50", 1, "It belongs under 'signal'")]
    [InlineData("signal: { window: 0,5 }", 1, "decimal point")]
    [InlineData("signal:\n  window: 0,5", 2, "decimal point")]
    [InlineData("signal: { notch:50 }", 1, "space after the colon")]
    [InlineData("signal: { notch: .nan }", 1, "a number from 1 to 1000000, or none")]
    [InlineData("signal: { notch: }", 1, "'notch' is empty")]
    [InlineData("signal: { band: [500, 10] }", 1, "such as [10, 500]")]
    [InlineData("signal: { band: [0,5, 40] }", 1, "such as [10, 500]")]
    [InlineData("signal: { channels: 0 }", 1, "numbered from 1")]
    [InlineData("signal: { step: 1 }", 1, "needs 'window'")]
    [InlineData("signal: { window: 9, duration: 5 }", 1, "longer than 'duration'")]
    [InlineData("beats: {}\nsignal: { window: 1 }", 2, "cannot go with 'beats'")]
    [InlineData("beats: true", 1, "before, after, per_class")]
    [InlineData("features: [sodp, entropi]", 1, "Did you mean 'entropy'?")]
    [InlineData("features: sodp+shape", 1, "needs 'beats: {}'")]
    [InlineData("beats: {}\nfeatures: sodp", 2, "With 'beats', the sets are shape")]
    [InlineData("features: sodp+sodp", 1, "repeats")]
    [InlineData("features: []", 1, "is empty")]
    [InlineData("classes: [healthy]", 1, "2 to 100 classes")]
    [InlineData("classes:\n  a: [x, Pain]\n  b: [y, pain]", 3, "in two classes")]
    [InlineData("pairwise: maybe", 1, "true or false")]
    [InlineData("screen: 5", 1, "to 1, or none")]
    [InlineData("select: nestd", 1, "Did you mean 'nested'?")]
    [InlineData("seed: 1.5", 1, "whole number")]
    [InlineData("split: { by: site, test: a, folds: 2 }", 1, "cannot go with 'test'")]
    [InlineData("split: { test: a }", 1, "needs 'by'")]
    [InlineData("split: { by: set, train: a }", 1, "goes with 'within: recording'")]
    [InlineData("split: { folds: 1 }", 1, "from 2 to 1000")]
    [InlineData("split: { within: recording, train: 2, test: 2 }", 1, "Add 'beats' or 'events'")]
    [InlineData("beats: {}\nsplit: { within: recording, train: 2 }", 2, "needs 'train' and 'test'")]
    [InlineData("beats: {}\nsplit: { within: recording, by: site, train: 2, test: 2 }", 2, "cannot go with 'within'")]
    [InlineData("data: { dataset: a, recordings: b }", 1, "both")]
    [InlineData("data: a.csv", 1, "- recordings: recordings.csv")]
    [InlineData("data: { recordings: \"data\\new.csv\" }", 1, "backslash")]
    [InlineData("data: { dataset: a, where: { Set: x, set: y } }", 1, "twice")]
    [InlineData("data:\n- dataset: a\n- { dataset: b, channels: [1, 2] }", 3, "as many in each")]
    [InlineData("models: forrest", 1, "Did you mean 'forest'?")]
    [InlineData("models:\n- forest:\n  trees: 5", 3, "Indent it further")]
    [InlineData("models:\n- forest:\n    tres: 5", 3, "Did you mean 'trees'?")]
    [InlineData("models:\n- knn:\n    k:\n    - 1\n    - 0", 5, "a whole number from 1")]
    [InlineData("models: { forest: { trees: 1.000 } }", 1, "thousands with no separator")]
    [InlineData("models: { forest: { trees: 1000000000 } }", 1, "a whole number from 1")]
    [InlineData("models: { forest: { weights: balansed } }", 1, "Did you mean 'balanced'?")]
    [InlineData("models: { forest: { weights: { a: -1 } } }", 1, "positive")]
    [InlineData("models: { knn: { k: [3, 3.0] } }", 1, "twice")]
    [InlineData("models: { templates: { method: kmeans } }", 1, "cluster_size")]
    [InlineData("seed: 1\nseed: 2", 2, "already given on line 1")]
    [InlineData("name: !System.Diagnostics.Process x", 1, "takes no tag")]
    [InlineData("signal:\n\tnotch: 50", 2, "spaces, not tabs")]
    [InlineData("name: &a [*a]", 1, "no finished anchor")]
    public void A_fault_is_told_with_its_line_and_what_to_do(string lines, int line, string advice)
    {
        var problems = TryRead(With(lines)).Problems;

        Assert.Contains(problems, one => Path.GetFileName(one.Place) == $"trial.yaml:{line}" && one.Message.Contains(advice));
    }

    [Fact]
    public void All_problems_come_at_once_in_order_and_the_rest_of_the_study_is_kept()
    {
        var (file, problems) = TryRead("""
            modles: [knn: { k: [0, 3] }, svn]
            features: [sodp, nothing]
            data: [{ site: x }, { recordings: a.csv }]
            screen: high
            """);

        Assert.Equal(['1', '1', '1', '2', '3', '4'], problems.Select(problem => problem.Place[^1]));
        Assert.Equal(("sodp", "a.csv"), (file!.Study.Features.Single(), file.Study.Data.Single().Recordings));
        Assert.Equal("k=3", file.Study.Models.Single().Points.Single().ToString());
    }

    [Theory]
    [InlineData("# only a comment")]
    [InlineData("file,subject\na.wav,1")]
    public void Another_kind_of_file_is_no_study(string text) =>
        Assert.Contains("not a study file", Assert.Single(TryRead(text).Problems).Message);

    [Fact]
    public void A_second_document_is_not_passed_over() =>
        Assert.Contains("second document", Assert.Single(TryRead($"---\n{With("")}\n---\nseed: 2").Problems).Message);

    [Fact]
    public void Each_limit_is_refused_by_name()
    {
        var aliases = Enumerable.Range(1, 30).Select(i => $"k{i}: &a{i} [*a{i - 1}, *a{i - 1}, *a{i - 1}]");
        var many = $"[{string.Join(", ", Enumerable.Range(1, 1000))}]";

        Refused("# " + new string('x', StudyLimits.Bytes), "the limit is");
        Refused("name: " + new string('[', 100_000), "nested more than");
        Refused($"k0: &a0 x\n{string.Join('\n', aliases)}", "aliases written out");
        Refused(
            $"name: &a {new string('x', 100_000)}\nclasses: [{string.Join(", ", Enumerable.Repeat("*a", 20))}]",
            "aliases written out");
        Refused(
            $"models: {{ forest: {{ trees: {many}, min_leaf: {many}, max_depth: {many} }} }}", "trials, and the limit is 10000");

        static void Refused(string lines, string message) =>
            Assert.Contains(message, Assert.Single(TryRead(With(lines)).Problems).Message);
    }

    [Fact]
    public void A_mangled_study_gives_a_problem_or_a_study_that_reads_back()
    {
        var text = With("""
            data: [&d { recordings: "a\u0041.csv", where: { set: [x, 'y'] } }, *d]
            signal:
              band: [10, 500]
              window: 1
            classes: { a: [x], b: y }
            models:
              - forest: { trees: [1, 2], weights: { a: 2 } }
            """);
        var edits = Gen.Select(Gen.Int[0, text.Length - 10], Gen.Int[0, 2], Gen.Char["[]{}:,-&*!|>'\"\\%@?#\n\t 0u"]).Array[1, 4];
        edits.Sample(
            changes =>
            {
                var (file, problems) =
                    TryRead(changes.Aggregate(text, (now, e) => now.Remove(e.Item1, e.Item2).Insert(e.Item1, $"{e.Item3}")));
                return problems.Count > 0 || Dump(Read(Written(file!.Study))) == Dump(file.Study);
            },
            seed: "0000018ab0c1", iter: 1000, threads: 1);
    }

    [Theory]
    [InlineData("lable", "label")]
    [InlineData("FOREST", "forest")]
    [InlineData("random_forest", "forest")]
    [InlineData("fastforst", "fastforest")]
    [InlineData("svm", null)]
    public void The_nearest_spelling_is_offered_only_when_it_is_close(string typed, string? nearest) =>
        Assert.Equal(nearest, Spelling.Nearest(typed, ["label", "forest", "fastforest", "knn"]));
}
