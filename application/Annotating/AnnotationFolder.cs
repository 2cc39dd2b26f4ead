using Biosweep.Signals.Formats.Binary;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Annotating;

/// <summary>Gives each of some recordings an annotation file of its own in a folder, and writes over nothing.</summary>
internal sealed class AnnotationFolder
{
    private readonly Dictionary<string, string> _targets = [];

    /// <exception cref="InputException">The folder is a file.</exception>
    public AnnotationFolder(string folder, string extension, IEnumerable<string> recordings)
    {
        if (File.Exists(folder))
        {
            throw new InputException(folder, "This is a file, and the annotations go into a folder.");
        }

        // Some file systems ignore case. Namesakes keep the folders that tell them apart or, within one folder, their extensions.
        foreach (var namesakes in recordings.Select(Full).Distinct().GroupBy(Stem, StringComparer.OrdinalIgnoreCase))
        {
            var root = CommonFolder([.. namesakes]);
            foreach (var path in namesakes)
            {
                var own = Path.GetDirectoryName(path) ?? "";
                var isAlone = namesakes.Count(other => Path.GetDirectoryName(other) == own) == 1;
                var name = isAlone ? Stem(path) : Path.GetFileName(path);
                var below = own[root.Length..].Replace(":", "").TrimStart('/', Path.DirectorySeparatorChar);
                _targets[path] = Path.Combine(folder, below, $"{name}.{extension}");
            }
        }
    }

    /// <summary>Writes a recording's annotations, and gives their path.</summary>
    /// <exception cref="InputException">The path holds something else, or cannot be written.</exception>
    public string Write(string recording, byte[] annotations)
    {
        // Even a file that this program wrote may have been corrected by hand since.
        var path = _targets[Full(recording)];
        if (!Path.Exists(path))
        {
            OutputFile.Write(path, "annotation file", annotations, replace: false);
        }
        else if (!Holds(path, annotations))
        {
            throw new InputException(
                path, "This exists and holds something else, so it was left alone. Remove it, or name another folder with -o.");
        }

        return path;
    }

    private static bool Holds(string path, byte[] bytes) =>
        File.Exists(path) && new FileInfo(path).Length == bytes.Length && File.ReadAllBytes(path).SequenceEqual(bytes);

    private static string Full(string path) => path.Length == 0 ? "" : Path.GetFullPath(path);

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(Gzip.Unzipped(path));

    private static string CommonFolder(string[] paths)
    {
        var root = Path.GetDirectoryName(paths[0]);
        while (root is not null && !Array.TrueForAll(paths, path => path.StartsWith(
            Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar, StringComparison.Ordinal)))
        {
            root = Path.GetDirectoryName(root);
        }

        return root ?? "";
    }
}
