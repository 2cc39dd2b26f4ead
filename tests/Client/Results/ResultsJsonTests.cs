using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Results;

public class ResultsJsonTests
{
    private static readonly Bench Study = Bench.Of(24, rows: 3, signal: 0.4);

    [Fact]
    public void A_nested_study_has_a_selected_result_with_intervals_beside_the_optimistic_best()
    {
        var task = Bench.Json(Study.Results())["tasks"]![0]!;

        var (selected, best) = (task["selected"]!, task["best"]!);
        var (balanced, interval) =
            ((double)selected["pooled"]!["balanced_accuracy"]!, selected["pooled"]!["intervals"]!["balanced_accuracy"]!);
        Assert.Equal("selected", (string?)task["headline"]);
        Assert.InRange(balanced, (double)interval[0]! + 0.01, (double)interval[1]! - 0.01);
        Assert.Equal(selected["pooled"]!.ToJsonString(), selected["sites"]!["north"]!.ToJsonString());
        Assert.Equal(5, selected["choices"]!.AsArray().Count);
        Assert.Equal(24, (int)selected["subject_vote"]!["subjects"]!);
        Assert.True((bool)best["optimistic"]!);
        Assert.Equal((double)best["pooled"]!["balanced_accuracy"]! - balanced, (double)best["gap"]!);
        Assert.Equal("""{"class":"healthy","accuracy":0.5,"balanced_accuracy":0.5}""", task["baseline"]!.ToJsonString());
        Assert.Equal("""{"k":5}""", task["trials"]![1]!["parameters"]!.ToJsonString());
    }

    [Fact]
    public void Without_selection_the_best_trial_is_the_headline_and_has_the_intervals()
    {
        var task = Bench.Json(Study.With(study => study with { Nested = false }).Results())["tasks"]![0]!;

        Assert.False(task.AsObject().ContainsKey("selected"));
        Assert.Equal("best", (string?)task["headline"]);
        Assert.True((bool)task["best"]!["optimistic"]!);
        Assert.Equal(2, task["best"]!["sites"]!["north"]!["intervals"]!["auc"]!.AsArray().Count);
    }

    [Fact]
    public void A_site_that_lacks_a_class_has_nulls()
    {
        var bench = Study.Each((one, i) => i is 0 or 2 ? one with { Site = "south" } : one);

        var site = Bench.Json(bench.Results())["tasks"]![0]!["selected"]!["sites"]!["south"]!;

        Assert.Null(site["auc"]);
        Assert.Null(site["sensitivity"]![1]);
        Assert.Equal((double)site["accuracy"]!, (double)site["balanced_accuracy"]!);
    }

    [Fact]
    public void The_tasks_depend_on_the_predictions_and_the_seed_alone()
    {
        var first = Study.With(study => study with { JackknifeIntervals = false }).Run();
        var later =
            first with { Submission = first.Submission with { Id = "e2", Version = "9" }, Times = new(default, default, 0, 8) };
        var reseeded = first with { Submission = first.Submission with { Study = first.Submission.Study with { Seed = 2 } } };

        Assert.Equal(Tasks(first), Tasks(later));
        Assert.NotEqual(Tasks(first), Tasks(reseeded));

        static string Tasks(FinishedExperiment experiment) =>
            Bench.Json(Aggregator.Aggregate(experiment))["tasks"]!.ToJsonString();
    }

    [Fact]
    public void The_study_in_the_provenance_can_be_saved_and_read_as_a_study_file()
    {
        using var folder = new TempFolder();
        var provenance = Bench.Json(Study.Results())["provenance"]!;
        List<Problem> problems = [];

        var again = StudyReader.Read(folder.Write("study.yaml", provenance["study"]!.ToJsonString()), problems)!.Study;

        Assert.Empty(problems);
        Assert.Equal(
            Bench.Json(Study.Results())["tasks"]!.ToJsonString(),
            Bench.Json(Study.With(_ => again).Results())["tasks"]!.ToJsonString());
        Assert.Equal(
            """[{"site":"north","dataset":"synthetic","version":2,"hash":"c0ffee"}]""",
            provenance["datasets"]!.ToJsonString());
        Assert.Equal("1.2.3", (string?)provenance["versions"]!["biosweep"]);
        Assert.Equal("""{"computed":7,"reused":1}""", provenance["units"]!.ToJsonString());
    }
}
