using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Drafting;

/// <summary>A recording and its site.</summary>
internal sealed record Surveyed(string Site, DatasetEntry Entry)
{
    public string Person => $"{Site}/{Entry.Subject}";

    public string? Label => Entry.Label;

    public IReadOnlyList<ChannelOutline> Channels => Entry.Content?.Channels ?? [];

    /// <summary>That of channel 1, which a first study uses.</summary>
    public double? Rate => Channels is [var first, ..] ? first.Rate : null;

    public IReadOnlyList<string> Symbols { get; } = [.. (Entry.Content?.Beats ?? []).Select(beats => beats.Symbol)];
}
