using Biosweep.Studies.Experiments;

namespace Biosweep.Grains.Jobs;

/// <summary>Fits jobs on one silo, whose address is the grain's key.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>How many jobs the silo computes at once; 0 if it is draining or has other method versions.</summary>
    [Alias("slots-for"), ResponseTimeout("00:00:05")]
    Task<int> GetSlots(MethodVersions methods);

    /// <summary>Starts the job, or asks after it.</summary>
    [Alias("fit"), ResponseTimeout("00:00:10")]
    Task<JobOutcome> Fit(FitOrder order);

    /// <summary>Stops the experiment's jobs on this silo, and lets go of its tables.</summary>
    [Alias("release"), ResponseTimeout("00:00:05")]
    Task Release(string experiment);
}

/// <summary>Names a job; everything else is in the store.</summary>
/// <param name="Experiment">The experiment's id.</param>
/// <param name="Plan">The hash of its plan.</param>
/// <param name="Job">An index into the plan's jobs.</param>
/// <param name="Trace">The W3C id of the experiment's span, if it is traced.</param>
/// <param name="Methods">The versions to compute with. The first release sends none.</param>
[GenerateSerializer, Immutable, Alias("unit-order")]
internal sealed record FitOrder(
    [property: Id(0)] string Experiment,
    [property: Id(1)] string Plan,
    [property: Id(2)] int Job,
    [property: Id(3)] string? Trace,
    [property: Id(4)] MethodVersions? Methods);
