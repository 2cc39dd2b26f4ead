using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Planning;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Studies.Results;

/// <summary>The headline beside what the whole procedure scored with shuffled labels.</summary>
/// <param name="Observed">The headline.</param>
/// <param name="Scores">One for each permutation; null where no trial could be fitted.</param>
/// <param name="Shuffled">What was shuffled, such as <c>among subjects</c>.</param>
internal sealed record Chance(double Observed, IReadOnlyList<double?> Scores, string Shuffled)
{
    /// <summary>The permutations that did as well. One that failed counts too, so that failures cannot lower p.</summary>
    public int Reached => Scores.Count(score => !(score < Observed - Selection.Rounding));

    public int Failed => Scores.Count(score => score is null);

    /// <summary>The real labels are one arrangement among the others, so it is never 0.</summary>
    public double P => (Reached + 1.0) / (Scores.Count + 1);

    public double? Mean => Scores.Average();

    public string Sentence(Metric metric) =>
        $"With labels shuffled {Shuffled}, {Whole(Reached)} of {Wording.Count(Scores.Count, "permutation")} did as well"
        + (Failed > 0 ? $" ({Whole(Failed)} could not be fitted, and are counted among those)" : "")
        + $": p = {PValue(P)}. Their mean {metric.Title} was {metric.Text(Mean)}.";

    /// <summary>Null unless the study has permutations and the headline a value.</summary>
    public static Chance? Of(FinishedExperiment experiment, int task, Score headline) =>
        experiment.Submission.Study.Metric.Of(headline) is { } observed
        && experiment.Permutations.ElementAtOrDefault(task) is [_, ..] scores
            ? new(observed, scores, new LabelShuffle(experiment.Submission, experiment.Plan, task).Description)
            : null;
}
