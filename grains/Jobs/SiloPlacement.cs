using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Biosweep.Grains.Jobs;

/// <summary>Places a grain on the silo whose address is its key, and nowhere else.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloPlacementAttribute() : PlacementAttribute(new SiloPlacement());

[GenerateSerializer, Immutable, Alias("silo-placement")]
internal sealed class SiloPlacement : PlacementStrategy
{
    // The key says where the grain is, so a call need not wait for a directory that is recovering from a lost silo.
    public override bool IsUsingGrainDirectory => false;
}

internal sealed class SiloPlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
}
