namespace Biosweep.Tests.EndToEnd;

/// <summary>Tests that run one at a time and alone: a silo that is starved of the processor is taken for dead.</summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class RealProcesses : ICollectionFixture<AzuriteServer>
{
    public const string Name = "real processes";
}
