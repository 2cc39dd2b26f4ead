using Biosweep.Application.Uploading;

namespace Biosweep.Application.Agent;

/// <summary>What a site's agent is asked to do.</summary>
/// <param name="Upload">The manifest, the dataset, and the columns and markers to send.</param>
internal sealed record AgentSettings(UploadRequest Upload)
{
    public static readonly TimeSpan UsualQuiet = TimeSpan.FromSeconds(5);

    /// <summary>Whether features are sent on request, in place of the signals.</summary>
    public bool KeepsSignals { get; init; }

    /// <summary>Whether it goes through the folder and the requests one time, and ends.</summary>
    public bool Once { get; init; }

    /// <summary>Whether a contributor sends from a page, and the agent sends nothing by itself.</summary>
    public bool HasPage { get; init; }

    /// <summary>How long a file must stay the same before it is read.</summary>
    public TimeSpan Quiet { get; init; } = UsualQuiet;

    /// <summary>The folder of the agent's own files; null for one beside the manifest.</summary>
    public string? StateFolder { get; init; }

    /// <summary>A policy file that has to exist; null for one in the state folder.</summary>
    public string? Policy { get; init; }

    /// <summary>The folder that holds the manifest.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(Upload.ManifestPath))!;
}
