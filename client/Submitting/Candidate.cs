using Biosweep.Grains.Studies;
using Biosweep.Signals;
using Biosweep.Storage.Datasets;

namespace Biosweep.Client.Submitting;

/// <summary>A recording that a study's data name, before the study is known to be sound.</summary>
/// <param name="Place">Where the user can mend it.</param>
/// <param name="Origin">An index into the pinned sources.</param>
/// <param name="Source">The entry of the study's <c>data</c>.</param>
/// <param name="Site">Its site.</param>
/// <param name="Entry">Its line of the manifest, and what its file holds.</param>
internal sealed record Candidate(string Place, int Origin, DataSource Source, string Site, DatasetEntry Entry)
{
    /// <summary>The channels that the study uses, or null if the file is unreadable or lacks one.</summary>
    public IReadOnlyList<ChannelOutline>? Used => Pick(out _);

    /// <summary>Why a readable file lacks a channel that the study uses, or null.</summary>
    public string? ChannelFault => Pick(out var fault) is null ? fault : null;

    private ChannelOutline[]? Pick(out string? fault)
    {
        fault = null;
        if (Entry.Content?.Channels is not { } channels)
        {
            return null;
        }

        try
        {
            string?[] names = [.. channels.Select(channel => channel.Name)];
            return [.. Source.Channels.Select(choice => channels[choice.IndexIn(names)])];
        }
        catch (UnusableSignalException lacking)
        {
            fault = lacking.Message;
            return null;
        }
    }
}
