using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;
using static Biosweep.Wording;

namespace Biosweep.Studies.Comparing;

/// <summary>Compares the headlines of experiments on the subjects that all of them tested.</summary>
internal static class ExperimentComparison
{
    /// <summary>Takes a task of the first, and that of the same classes in each other. Null if the metric has no value.</summary>
    /// <exception cref="InputException">Their rows cannot be paired.</exception>
    public static Comparison? Of(IReadOnlyList<ExperimentResults> experiments, int task, Metric metric)
    {
        var classes = experiments[0].Tasks[task].Classes;
        List<TestedSubjects> sides = [.. experiments.Select(results => new TestedSubjects(results, TaskOf(results, classes)))];
        List<string> shared = [.. sides[0].Names.Where(subject => sides.TrueForAll(side => side.Has(subject)))];
        if (shared.Count < 2)
        {
            var examples = string.Join("; ", sides.Select(side => $"{side.Id} tested {Few(side.Names, 2)}"));
            throw new InputException("", $"The experiments have {Count(shared.Count, "test subject")} in common, and pairing "
                + $"needs two or more. A subject is a site and a code: {examples}.");
        }

        if (sides.Select(side => Mismatch(sides[0], side, shared)).OfType<string>().FirstOrDefault() is { } mismatch)
        {
            throw new InputException("", $"{mismatch} So their rows cannot be paired.");
        }

        var comparison = PairedComparison.Of(sides.ConvertAll(side => side.On(shared)), metric, classes);
        return comparison is null ? null : comparison with
        {
            Differences = StudyDifferences.Of([.. experiments.Select(results => results.Experiment)]),
            Warnings = [.. comparison.Warnings, .. sides.SelectMany(side => Doubts(sides[0], side, shared))],
        };
    }

    private static TaskResults TaskOf(ExperimentResults results, string[] classes) =>
        results.Tasks.FirstOrDefault(task => task.Classes.ToHashSet().SetEquals(classes))
        ?? throw new InputException("", $"Experiment {results.Experiment.Submission.Id} tells {Few(results.Tasks[0].Classes, 6)} "
            + $"apart, and the first {Few(classes, 6)}. Only results for the same classes can be paired.");

    private static string? Mismatch(TestedSubjects first, TestedSubjects other, List<string> shared)
    {
        // A table does not say what its lines are, but they can be counted.
        var isSameTable = (first.Rows.Kind == RowKind.Row || other.Rows.Kind == RowKind.Row)
            && shared.TrueForAll(subject => first.CountOf(subject) == other.CountOf(subject));
        if (first.Rows.Kind != other.Rows.Kind && !isSameTable)
        {
            return $"Experiment {other.Id} classifies each {other.Rows.Noun}, and {first.Id} each {first.Rows.Noun}.";
        }

        var unlike = shared.FindAll(subject => !first.ClassesOf(subject).Intersect(other.ClassesOf(subject)).Any());
        return unlike is not [var one, ..] ? null
            : $"The experiments disagree on the class of {Count(unlike.Count, "subject")}: {one} is {Few(first.ClassesOf(one))} "
                + $"in {first.Id} and {Few(other.ClassesOf(one))} in {other.Id}. Either the codes or the labels differ.";
    }

    private static IEnumerable<Notice> Doubts(TestedSubjects first, TestedSubjects side, List<string> shared)
    {
        if (side.Names.Count > shared.Count)
        {
            yield return new("unshared", $"Of the {Count(side.Names.Count, "subject")} that {side.Id} tested, only the "
                + $"{shared.Count} that the others tested too are compared, so its figure here is not its headline.");
        }

        if (side != first && shared.FindAll(one => !first.FilesOf(one).SetEquals(side.FilesOf(one))) is [_, ..] unlike)
        {
            yield return new("recordings", $"For {Count(unlike.Count, "subject")} ({Few(unlike)}), {side.Id} and {first.Id} "
                + "tested other files, which may explain a difference. Check that the codes mean the same people.");
        }

        foreach (var (kind, message) in side.Results.Warnings.Where(warning => warning.Kind is "leak" or "confound"))
        {
            yield return new(kind, $"In {side.Id}: {message}");
        }
    }
}
