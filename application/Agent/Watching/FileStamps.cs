using Biosweep.Signals.Formats;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent.Watching;

/// <summary>
/// Tells when a file has stopped changing. It compares sizes and times, since network shares give no notice of changes.
/// </summary>
/// <param name="quiet">How long a file must stay the same.</param>
/// <param name="time">The clock.</param>
internal sealed class FileStamps(TimeSpan quiet, TimeProvider time)
{
    private readonly Dictionary<string, (string Stamp, DateTimeOffset Since)> _seen = [];
    private readonly Dictionary<string, (string Stamp, string[] Paths)> _companions = [];

    /// <summary>
    /// Whether a file counts as unchanged since its own time of writing. Otherwise it has to be seen unchanged, which holds also
    /// where a file server's clock is behind.
    /// </summary>
    public bool TrustsFileTimes { get; init; }

    /// <summary>Of a recording with its samples, markers and annotations, wherever those lie.</summary>
    public FileStamp Of(ManifestRow row)
    {
        // A companion that arrives later changes the folder's time.
        var path = row.FullPath;
        var own = $"{StampOf(new(path))} {Directory.GetLastWriteTimeUtc(Path.GetDirectoryName(path)!).Ticks}";
        if (_companions.GetValueOrDefault(path).Stamp != own)
        {
            _companions[path] = (own, RecordingFile.Companions(path));
        }

        var annotations = row.Annotations is { } choice && !Path.IsPathRooted(choice)
            ? AnnotationFile.Beside(path, choice)
            : row.Annotations;
        return Of([path, .. _companions[path].Paths.Append(annotations).OfType<string>()]);
    }

    public FileStamp Of(params string[] paths)
    {
        var (files, now, key) = (Array.ConvertAll(paths, Target), time.GetUtcNow(), string.Join('\n', paths));
        var stamp = string.Join(' ', files.Select(StampOf));
        if (_seen.GetValueOrDefault(key).Stamp != stamp)
        {
            var written = files.Max(file => file.LastWriteTimeUtc);
            _seen[key] = (stamp, TrustsFileTimes && written < now ? written : now);
        }

        return new(stamp, files[0].Exists, now - _seen[key].Since >= quiet);
    }

    private static FileInfo Target(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is not null ? (FileInfo)file.ResolveLinkTarget(true)! : file;

    private static string StampOf(FileInfo file) => file.Exists ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}" : "none";
}

/// <summary>Text that changes whenever the file does, and whether it has stayed the same for long enough.</summary>
internal sealed record FileStamp(string Text, bool Exists, bool IsQuiet);
