using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Rows;

/// <summary>The features to compute, and which rows to keep.</summary>
/// <param name="Features">The features.</param>
/// <param name="Symbols">Each class's beat symbols; null where all rows have the recording's class.</param>
/// <param name="PerClass">Of more rows of a class than this, so many are kept, evenly spread.</param>
/// <param name="First">Of those, so many of the first are kept.</param>
internal sealed record RowRecipe(
    FeatureRecipe Features, IReadOnlyList<IReadOnlyList<string>>? Symbols, int? PerClass, int? First)
{
    /// <summary>What a study asks of a recording, or null if its label is in no class.</summary>
    public static RowRecipe? For(Study study, PinnedRecording recording) =>
        recording.Label is not null && study.ClassOf(recording.Label) < 0 ? null : new(
            study.RecipeFor(recording.Channels),
            study.Labels != LabelSource.Manifest ? [.. study.KnownClasses.Select(known => known.Labels)] : null,
            study.BeatsPerClass,
            study.Split.Within is { } within ? within.Train + within.Test : null);
}
