using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;

namespace Biosweep.Studies.Comparing;

/// <summary>One side of a comparison.</summary>
/// <param name="Name">What the comparison calls it.</param>
/// <param name="Experiment">Where it comes from.</param>
/// <param name="Rows">Its test rows and their scores, with subjects numbered alike on every side.</param>
/// <param name="Trials">How many trials it was chosen from.</param>
internal sealed record Candidate(string Name, FinishedExperiment Experiment, ScoredRows Rows, int Trials)
{
    /// <summary>Its feature sets, where those are what is compared.</summary>
    public IReadOnlyList<string>? Sets { get; init; }

    public Study Study => Experiment.Submission.Study;

    public bool IsOptimistic => !Study.Nested && Trials > 1;

    /// <summary>Its sets beyond another's; null unless it has all of those, and more.</summary>
    public IReadOnlyList<string>? Beyond(Candidate other) =>
        Sets is not null && other.Sets!.All(Sets.Contains) && Sets.Except(other.Sets!).ToList() is [_, ..] more ? more : null;
}
