using Biosweep.Grains.Jobs;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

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
/// <param name="Methods">The versions to compute with. The first release sends none.</param>
[GenerateSerializer, Immutable, Alias("feature-order")]
internal sealed record FeatureOrder(
    [property: Id(0)] string Experiment,
    [property: Id(1)] long Bytes,
    [property: Id(2)] RowRecipe Recipe,
    [property: Id(3)] string? Trace,
    [property: Id(4)] MethodVersions? Methods);
