using Biosweep.Learning.Steps;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>An experiment's stored predictions, from which every figure is derived.</summary>
/// <param name="Submission">What was asked.</param>
/// <param name="Plan">The rows, splits and trials.</param>
/// <param name="Outcomes">By task, trial and split.</param>
/// <param name="Scores">By task and trial. They mean nothing if the trial failed.</param>
/// <param name="Times">When it ran, and how much was already there.</param>
internal sealed record FinishedExperiment(
    Submission Submission, SweepPlan Plan, SplitOutcome[][][] Outcomes, TrialScores[][] Scores, RunFacts Times)
{
    /// <inheritdoc cref="ExperimentState.Versions"/>
    public RunVersions? Versions { get; init; }

    /// <summary>By task, each permutation's headline; null for one that could not be fitted.</summary>
    public IReadOnlyList<double?[]> Permutations { get; init; } = [];

    /// <summary>The experiment with the signal, rows and tables of one variant, to describe its data by.</summary>
    public FinishedExperiment For(int variant) => this with { Submission = Submission.For(variant), Plan = Plan.For(variant) };
}

/// <summary>What one trial gave on one outer split, beside its scores.</summary>
internal sealed record SplitOutcome
{
    /// <summary>If given, it decides each row's class in place of the higher score.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>Each feature's share of the importance, from models that give it.</summary>
    public double[]? Importance { get; init; }

    /// <summary>The study's metric on inner folds of the training rows; null without those or if fitting failed.</summary>
    public double? Merit { get; init; }

    /// <summary>Why fitting failed, on the split or on its inner folds.</summary>
    public string? Failure { get; init; }
}

/// <summary>What may differ between two runs of one study.</summary>
internal sealed record RunFacts(DateTimeOffset Submitted, DateTimeOffset Finished, int UnitsComputed, int UnitsReused);
