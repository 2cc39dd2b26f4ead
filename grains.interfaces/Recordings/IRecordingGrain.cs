using Biosweep.Grains.Jobs;
using Biosweep.Signals.Features;

namespace Biosweep.Grains.Recordings;

/// <summary>
/// Owns one recording: its signal while it is in use, and its cached features. The key is the recording's in the store.
/// </summary>
[Alias("recording")]
internal interface IRecordingGrain : IGrainWithStringKey
{
    /// <summary>Starts putting the features in the store, or asks after that.</summary>
    [Alias("extract"), ResponseTimeout("00:00:10")]
    Task<JobOutcome> Extract(FeatureOrder order);
}

/// <summary>Asks for a recording's features.</summary>
/// <param name="Experiment">The experiment that wants them.</param>
/// <param name="Bytes">The size that the site declared for the recording.</param>
/// <param name="Recipe">What to compute.</param>
/// <param name="Trace">The W3C id of the experiment's span, if it is traced.</param>
[GenerateSerializer, Immutable, Alias("feature-order")]
internal sealed record FeatureOrder(
    [property: Id(0)] string Experiment,
    [property: Id(1)] long Bytes,
    [property: Id(2)] RowRecipe Recipe,
    [property: Id(3)] string? Trace);

/// <summary>The features to compute, and which rows to keep.</summary>
/// <param name="Features">The features.</param>
/// <param name="Symbols">Each class's beat symbols; null where all rows have the recording's class.</param>
/// <param name="PerClass">Of more rows of a class than this, so many are kept, evenly spread.</param>
/// <param name="First">Of those, so many of the first are kept.</param>
internal sealed record RowRecipe(
    FeatureRecipe Features, IReadOnlyList<IReadOnlyList<string>>? Symbols, int? PerClass, int? First);
