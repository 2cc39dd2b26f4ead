using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Drafting;

/// <summary>The choices of a first study. By default, those of a general one.</summary>
internal sealed record Proposal
{
    /// <summary>Null where the data is unknown.</summary>
    public ChannelSelection? Channels { get; init; }

    /// <summary>Null where the data is unknown, or has no labels.</summary>
    public Labelling? Labels { get; init; }

    /// <summary>The other ways in which the data is labelled.</summary>
    public IReadOnlyList<Labelling> OtherLabels { get; init; } = [];

    /// <summary>Empty where the study does not list them.</summary>
    public IReadOnlyList<StudyClass> Classes { get; init; } = [];

    public Method Method { get; init; } = Method.General;

    public Sweep Sweep { get; init; } = Method.General.Sweeps[0];

    public SplitRule Split { get; init; } = SplitRule.Default;

    /// <summary>Whether features are standardised within each subject.</summary>
    public bool Normalise { get; init; }

    public bool Nested { get; init; } = true;

    /// <summary>Beside a model for each subject, the study of people whom the model never saw.</summary>
    public Proposal? NewSubjects { get; init; }

    /// <summary>What was left out, and what the user must mend before the study can run.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];
}
