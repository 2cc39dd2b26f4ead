using System.Text.Json.Serialization;

namespace Biosweep.Learning.Evaluation;

/// <summary>How rows are divided into training and test rows.</summary>
public sealed record SplitRule
{
    /// <summary>Five folds of subjects.</summary>
    public static SplitRule Default { get; } = new() { By = "subject", Folds = 5 };

    /// <summary>If <c>subject</c>, the rest of the rule applies within each subject's rows. This is patient-specific.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Per { get; init; }

    /// <summary>The column whose values are left out in turn; null with <see cref="Within"/>.</summary>
    public string? By { get; init; }

    /// <summary>If given, there is one split, which tests on these values of the column.</summary>
    public IReadOnlyList<string>? Test { get; init; }

    /// <summary>If given, the column's values are dealt into this many folds that balance the classes.</summary>
    public int? Folds { get; init; }

    /// <summary>If given, each recording is a split of its own. This is patient-specific by design.</summary>
    public WithinRecording? Within { get; init; }

    /// <summary>Lets a subject lie on both sides of a split, which inflates the result.</summary>
    public bool SharedSubjects { get; init; }
}

/// <summary>A split inside one recording.</summary>
/// <param name="Train">So many of each class's first rows train.</param>
/// <param name="Test">So many of the next rows test.</param>
public sealed record WithinRecording(int Train, int Test);
