namespace Biosweep.Silo;

/// <summary>A command's way to the grains: a silo of its own, or a client of a cluster.</summary>
internal interface IGrainConnection : IAsyncDisposable
{
    IGrainFactory Grains { get; }
}
