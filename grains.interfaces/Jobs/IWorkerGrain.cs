namespace Biosweep.Grains.Jobs;

/// <summary>Fits units on one silo, whose address is the grain's key.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>How many jobs the silo computes at once; 0 while it drains.</summary>
    [Alias("slots"), ResponseTimeout("00:00:05")]
    Task<int> GetSlots();

    /// <summary>Starts the unit, or asks after it.</summary>
    [Alias("fit"), ResponseTimeout("00:00:10")]
    Task<JobOutcome> Fit(FitOrder order);

    /// <summary>Stops the experiment's jobs on this silo, and lets go of its tables.</summary>
    [Alias("release"), ResponseTimeout("00:00:05")]
    Task Release(string experiment);
}

/// <summary>Names a unit; everything else is in the store.</summary>
/// <param name="Experiment">The experiment's id.</param>
/// <param name="Plan">The hash of its plan.</param>
/// <param name="Unit">An index into the plan's units.</param>
/// <param name="Trace">The W3C id of the experiment's span, if it is traced.</param>
[GenerateSerializer, Immutable, Alias("unit-order")]
internal sealed record FitOrder(
    [property: Id(0)] string Experiment,
    [property: Id(1)] string Plan,
    [property: Id(2)] int Unit,
    [property: Id(3)] string? Trace);
