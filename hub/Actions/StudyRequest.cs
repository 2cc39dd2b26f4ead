using Biosweep.Application.Submitting;

namespace Biosweep.Hub.Actions;

/// <summary>A study as it is sent to a hub, which opens no path in it.</summary>
/// <param name="Study">The study file's text.</param>
/// <param name="File">Its name, for messages and as the study's default name.</param>
/// <param name="Tables">The content of each table that it names, by that name.</param>
/// <param name="Seed">A seed in place of the study's.</param>
internal sealed record StudyRequest(
    string Study, string File = "study.yaml", IReadOnlyDictionary<string, byte[]>? Tables = null, long? Seed = null)
{
    public RunRequest ToRun() => new(File, Seed) { Sent = new(Study, Tables ?? new Dictionary<string, byte[]>()) };

    /// <summary>The names of its datasets, read only if they are asked for.</summary>
    public IEnumerable<string?> Datasets()
    {
        foreach (var source in ToRun().Read([])?.Study.Data ?? [])
        {
            yield return source.Dataset;
        }
    }
}
