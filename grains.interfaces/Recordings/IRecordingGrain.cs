using Biosweep.Grains.Jobs;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Grains.Recordings;

/// <summary>
/// Owns the cached features of one long recording, or of a batch of short ones. The key is the batch's in the store.
/// </summary>
[Alias("recording")]
internal interface IRecordingGrain : IGrainWithStringKey
{
    /// <summary>Starts putting the features in the store, or asks after that.</summary>
    [Alias("extract"), ResponseTimeout("00:00:10")]
    Task<JobOutcome> Extract(FeatureOrder order);
}

/// <summary>Asks for a batch's features.</summary>
/// <param name="Experiment">The experiment that wants them.</param>
/// <param name="Requests">The recordings, and what to compute of each.</param>
/// <param name="Trace">The W3C id of the experiment's span, if it is traced.</param>
/// <param name="Methods">The versions to compute with. The first release sends none.</param>
[GenerateSerializer, Immutable, Alias("feature-order")]
internal sealed record FeatureOrder(
    [property: Id(0)] string Experiment,
    [property: Id(5)] RowRequest[] Requests,
    [property: Id(3)] string? Trace,
    [property: Id(4)] MethodVersions? Methods);
