using Biosweep.Learning;
using Biosweep.Signals.Features;
using Biosweep.Signals.Fingerprints;

namespace Biosweep.Studies.Rows;

/// <summary>What a recipe gave for one recording: rows, or the reason why there are none.</summary>
internal sealed record RecordingRows
{
    /// <summary>Why the recording cannot be used, if so. Everything else is then empty.</summary>
    public string? Fault { get; init; }

    public SignalFacts Facts { get; init; } = new(0, 0, [], "", []);

    /// <summary>Beside the facts, since a plan keeps only the copies that it shows.</summary>
    public Fingerprint Fingerprint { get; init; } = Fingerprint.None;

    public RowOrigin[] Origins { get; init; } = [];

    /// <summary>Each row's class by its own label; 0 where all have the recording's class, and −1 for an extra beat.</summary>
    public int[] Classes { get; init; } = [];

    /// <summary>Beats or events whose label is in no class.</summary>
    public int Dropped { get; init; }

    /// <summary>The rows that were left out for having no line in one of the study's own tables. They are never cached.</summary>
    public RowOrigin[] Unmatched { get; init; } = [];

    /// <summary>The values of each set of the recipe.</summary>
    public IReadOnlyList<Matrix> Blocks { get; init; } = [];

    /// <summary>A hash of each block as it is stored, by which a plan names values that it has not kept.</summary>
    public UInt128[] Digests { get; init; } = [];

    /// <summary>Where the values are stored, in the order of the rows.</summary>
    public IReadOnlyList<TableChunk> Chunks { get; init; } = [];
}
