using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Kernels;
using Biosweep.Studies.Results;
using static Biosweep.Wording;

namespace Biosweep.Studies.Comparing;

/// <summary>Compares the headlines of experiments on the subjects that all of them tested.</summary>
internal static class ExperimentComparison
{
    /// <summary>Compares a task of the first with that of the same classes in each other. Null if the metric has no value.</summary>
    /// <exception cref="InputException">Their rows cannot be paired.</exception>
    public static Comparison? Of(IReadOnlyList<ExperimentResults> experiments, int task, Metric metric)
    {
        var classes = experiments[0].Tasks[task].Classes;
        List<Side> sides = [.. experiments.Select(results => Side.Of(results, classes, experiments[0]))];
        List<string> shared = [.. sides[0].Subjects.Keys.Where(subject => sides.TrueForAll(side => side.Subjects.ContainsKey(subject)))];
        if (shared.Count < 2)
        {
            var examples = sides.Select(side => $"{side.Id} tested {Few(side.Subjects.Keys, 2)}");
            throw new InputException("", $"The experiments have {Count(shared.Count, "test subject")} in common, and pairing needs "
                + $"two or more. A subject is a site and a code: {string.Join("; ", examples)}.");
        }

        sides.ForEach(side => RequireSameLabels(sides[0], side, shared));
        return PairedComparison.Of(sides.ConvertAll(side => side.On(shared)), metric, classes) is not { } comparison ? null
            : comparison with
            {
                Differences = StudyDifferences.Of([.. experiments.Select(results => results.Experiment)]),
                Warnings = [.. comparison.Warnings, .. sides.SelectMany(side => Doubts(sides[0], side, shared))],
            };
    }

    private static void RequireSameLabels(Side first, Side other, List<string> shared)
    {
        if (shared.FindAll(subject => !first.ClassesOf(subject).Intersect(other.ClassesOf(subject)).Any()) is [var one, ..] all)
        {
            throw new InputException("", $"The experiments disagree on the class of {Count(all.Count, "subject")}: {one} is "
                + $"{Few(first.ClassesOf(one))} in {first.Id} and {Few(other.ClassesOf(one))} in {other.Id}. Either the codes mean "
                + "other people or the labels differ, so the rows cannot be paired.");
        }
    }

    private static IEnumerable<Notice> Doubts(Side first, Side side, List<string> shared)
    {
        if (side.Subjects.Count > shared.Count)
        {
            yield return new("unshared", $"Of the {Count(side.Subjects.Count, "subject")} that {side.Id} tested, "
                + $"{side.Subjects.Count - shared.Count} are left out, so its figure here is not its headline.");
        }

        if (side != first
            && shared.FindAll(subject => !first.FilesOf(subject).SetEquals(side.FilesOf(subject))) is [_, ..] unlike)
        {
            yield return new("recordings", $"For {Count(unlike.Count, "subject")} ({Few(unlike)}), {side.Id} and {first.Id} "
                + "tested other files, which may explain a difference. Check that the codes mean the same people.");
        }

        foreach (var (kind, message) in side.Results.Warnings.Where(warning => warning.Kind is "leak" or "confound"))
        {
            yield return new(kind, $"In {side.Id}: {message}");
        }
    }

    /// <summary>An experiment's task, with each test subject's positions among its rows.</summary>
    private sealed record Side(ExperimentResults Results, TaskResults Task, OrderedDictionary<string, int[]> Subjects)
    {
        public string Id => Results.Experiment.Submission.Id;

        public static Side Of(ExperimentResults results, string[] classes, ExperimentResults first)
        {
            var (submission, model) = (results.Experiment.Submission, first.Experiment.Submission);
            if (submission.Study.Rows.Kind != model.Study.Rows.Kind)
            {
                throw new InputException("", $"Experiment {submission.Id} classifies each {submission.Study.Rows.Noun}, and "
                    + $"{model.Id} each {model.Study.Rows.Noun}. Their figures count other things, so they cannot be paired.");
            }

            var task = results.Tasks.FirstOrDefault(own => own.Classes.ToHashSet().SetEquals(classes))
                ?? throw new InputException("", $"Experiment {submission.Id} tells {Few(results.Tasks[0].Classes, 6)} apart, and "
                    + $"{model.Id} {Few(classes, 6)}. Only results for the same classes can be paired.");
            var rows = task.Headline?.Rows ?? throw new InputException("", $"Every trial of experiment {submission.Id} failed.");
            var names = new Cohort(submission, results.Experiment.Plan).Subjects;
            return new(results, task, new(
                from own in Indexes.ByGroup(rows.Subjects).Index()
                where own.Item.Length > 0
                select KeyValuePair.Create(names[own.Index], own.Item)));
        }

        public IEnumerable<string> ClassesOf(string subject) => Subjects[subject].Select(row => Task.Tested.Labels[row])
            .Distinct().Select(Task.Classes.ElementAtOrDefault).OfType<string>();

        public HashSet<string> FilesOf(string subject) =>
            [.. Subjects[subject].Select(row => Results.Experiment.Submission.Recordings[Task.Tested.Recordings[row]].File)];

        public Candidate On(List<string> shared)
        {
            var numbers = new int[Task.Tested.Rows.Length];
            foreach (var (number, subject) in shared.Index())
            {
                Array.ForEach(Subjects[subject], row => numbers[row] = number);
            }

            int[] rows = [.. shared.SelectMany(subject => Subjects[subject]).Order()];
            return new(Id, Results.Experiment, (Task.Headline!.Rows with { Subjects = numbers }).TakeRows(rows), Task.Ranking.Count);
        }
    }
}
