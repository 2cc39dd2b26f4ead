using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Finds the files that a manifest names, whichever way their slashes lean.</summary>
internal sealed class ManifestPaths(string manifest, FileProblems faults)
{
    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(manifest))!;

    /// <summary>
    /// Names each file that was given by an absolute path by as few of its last parts as tell such files apart.
    /// </summary>
    public static List<ManifestRow> HideFolders(List<ManifestRow> rows)
    {
        var outside = rows.Where(row => row.File == row.FullPath).Select(row => row.FullPath).ToHashSet();
        var deepest = outside.Select(path => Parts(path).Length).DefaultIfEmpty().Max();
        var kept = 1;
        while (kept < deepest && outside.DistinctBy(Tail).Count() < outside.Count)
        {
            kept++;
        }

        return rows.ConvertAll(row => row.File == row.FullPath ? row with { File = Tail(row.FullPath) } : row);

        string Tail(string path) => string.Join('/', Parts(path).TakeLast(kept));

        static string[] Parts(string path) => path.Split(['/', '\\', ':'], StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The name is the full path itself where that was typed and leads out of the manifest's folder.</summary>
    public (string Name, string FullPath)? Locate(string typed, int line)
    {
        var path = typed.Replace('\\', '/');
        if (path.Any(char.IsControl))
        {
            faults.Add(
                line, $"The path {Spelling.Quote(typed)} holds a line break or another control character. Type it again.");
            return null;
        }

        if (!OperatingSystem.IsWindows() && (typed is ['\\', '\\', ..] || path is [_, ':', '/', ..]))
        {
            faults.Add(line, $"{Spelling.Quote(typed)} is a path on a Windows computer. Write it relative to the manifest.");
            return null;
        }

        var full = Path.GetFullPath(path, _folder);
        var relative = Path.GetRelativePath(_folder, full).Replace('\\', '/');
        var reveals = Path.IsPathRooted(relative)
            || (Path.IsPathRooted(path) && relative.StartsWith("../", StringComparison.Ordinal));
        return (reveals ? full : relative, full);
    }

    /// <summary>An extension, such as <c>qrs</c> or <c>.qrs</c>, without its dot; or else a file's full path.</summary>
    public string? LocateAnnotations(string typed, int line) =>
        typed.TrimStart('.') is { Length: > 0 } extension && extension.IndexOfAny(['.', '/', '\\']) < 0
            ? extension
            : Locate(typed, line)?.FullPath;
}
