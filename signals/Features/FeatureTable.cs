namespace Biosweep.Signals.Features;

/// <summary>One recording's features. Every value is finite.</summary>
/// <param name="Rows">Where each row came from, in order of time.</param>
/// <param name="Blocks">The values, a block for each set of the recipe.</param>
public sealed record FeatureTable(IReadOnlyList<RowOrigin> Rows, IReadOnlyList<FeatureBlock> Blocks)
{
    /// <summary>Whether the beats were found by the detector, the recording having no annotations.</summary>
    public bool BeatsDetected { get; init; }

    /// <summary>Sentences on what was left out or filled in.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The values of one feature set.</summary>
/// <param name="Set">The set's name, as the recipe gave it.</param>
/// <param name="Names">The names of one channel's features, such as <c>sodp.q1</c>.</param>
/// <param name="Values">Row after row; within a row, each channel's features in turn.</param>
public sealed record FeatureBlock(string Set, IReadOnlyList<string> Names, ReadOnlyMemory<double> Values);

/// <summary>The place of a row in its recording.</summary>
/// <param name="Seconds">The start of the window, or the time of the beat.</param>
/// <param name="Sample">The same, as a sample of the first chosen channel at the file's own rate.</param>
/// <param name="Symbol">An annotated beat's symbol, and otherwise null.</param>
public readonly record struct RowOrigin(double Seconds, int Sample, string? Symbol);
