namespace Biosweep.Grains.Jobs;

/// <summary>
/// The answer to a call that starts a job or asks after it. A job may outlast any call's timeout, so such a call waits
/// briefly, answers <see cref="JobStatus.Running"/>, and is repeated.
/// </summary>
[GenerateSerializer, Immutable, Alias("job-outcome")]
internal sealed record JobOutcome([property: Id(0)] JobStatus Status, [property: Id(1)] string? Reason = null)
{
    /// <summary>A silo's answer to an order for method versions that are not its own.</summary>
    public static JobOutcome Declined { get; } = new(JobStatus.Later, "A silo with other method versions declined a job.");

    /// <summary>Whether it failed for want of memory, a disk or a silo, and not because of what it was given.</summary>
    [Id(2)]
    public bool IsMachineFault { get; init; }
}

internal enum JobStatus
{
    Running,

    /// <summary>The result is now in the store.</summary>
    Computed,

    /// <summary>The result was in the store already.</summary>
    Reused,

    /// <summary>The store cannot be reached, or the silo is draining or has other method versions.</summary>
    Later,

    /// <summary>The job threw, and may be tried again.</summary>
    Failed,

    /// <summary>An input in the store is missing or damaged, so trying again would not help.</summary>
    DamagedInput,

    /// <summary>The store holds data of a later format, which must be left alone.</summary>
    NewerFormat,
}
