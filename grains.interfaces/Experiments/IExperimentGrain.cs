using Biosweep.Studies.Experiments;
using Orleans.Concurrency;

namespace Biosweep.Grains.Experiments;

/// <summary>Takes one submitted study through features, planning and the sweep. The key is the experiment's id.</summary>
[Alias("experiment")]
internal interface IExperimentGrain : IGrainWithStringKey
{
    /// <summary>Begins the stored submission or, if it has ended, goes through it again and computes what is missing.</summary>
    /// <param name="trace">The W3C id of the caller's span, if it is traced.</param>
    [Alias("start")]
    Task Start(string? trace);

    /// <summary>Goes on if it is unfinished. Only a call brings back a grain whose silo died.</summary>
    [Alias("wake")]
    Task Wake();

    /// <summary>Stops it and saves how far it came, leaving it unfinished. For a silo that is about to end.</summary>
    [Alias("pause")]
    Task Pause();

    /// <summary>Stops it, keeping what is finished. Gives the phase that it is left in.</summary>
    [Alias("cancel")]
    Task<Phase> Cancel();

    /// <summary>Its progress after a short wait, or its end as soon as the store has taken or refused that.</summary>
    [Alias("watch"), AlwaysInterleave, ResponseTimeout("00:00:10")]
    Task<Progress> Watch();
}

/// <summary>So many of the phase's recordings or jobs are done.</summary>
[GenerateSerializer, Immutable, Alias("progress")]
internal sealed record Progress([property: Id(0)] Phase Phase, [property: Id(1)] int Done, [property: Id(2)] int Total)
{
    /// <summary>What holds it up, if anything does.</summary>
    [Id(3)]
    public string? Waiting { get; init; }

    /// <summary>Why it failed, where the store refused to take even that.</summary>
    [Id(4)]
    public string? Failure { get; init; }
}
