using Biosweep.Studies;

namespace Biosweep.Hub.Shell;

/// <summary>The files below one folder, by paths relative to it. Neither <c>..</c> nor a link leads out of it.</summary>
internal sealed class FolderBrowser(string root)
{
    private const int MostLinks = 40;

    public string Root { get; } = RealPath(Path.GetFullPath(root)) ?? root;

    /// <summary>The full path, with no link left in it.</summary>
    /// <exception cref="InputException">It lies outside, or there is nothing there. The two cannot be told apart.</exception>
    public string Resolve(string? relative) =>
        relative?.Contains('\0') != true && RealPath(Path.Combine(Root, relative ?? "")) is { } real && IsBelow(real)
        && Path.Exists(real)
            ? real
            : throw new InputException(
                relative ?? "", "There is no such file or folder below the one that biosweep was started in.");

    /// <summary>Whether a full path, which need not exist, lies below the folder.</summary>
    public bool Contains(string path) => RealPath(path) is { } real && IsBelow(real);

    public string RelativeOf(string path) => Path.GetRelativePath(Root, path) is not "." and var relative
        ? relative.Replace(Path.DirectorySeparatorChar, '/')
        : "";

    /// <summary>What a folder holds, without hidden entries and links that lead outside.</summary>
    public FolderListing List(string? relative)
    {
        var folder = new DirectoryInfo(Resolve(relative));
        var path = RelativeOf(folder.FullName);
        var entries = folder.Exists
            ? folder.EnumerateFileSystemInfos("*", new EnumerationOptions())
                .Where(entry => entry.LinkTarget is null || Contains(entry.FullName))
                .Select(entry => new FolderEntry(entry.Name, RelativeOf(entry.FullName), (entry as FileInfo)?.Length))
            : throw new InputException(path, "That is a file. Choose a folder.");
        return new(
            Path.GetFileName(Root),
            path,
            [.. entries.OrderBy(entry => entry.Bytes is not null).ThenBy(entry => entry.Name, NaturalOrder.Instance)]);
    }

    /// <summary>Follows each link and <c>..</c> in turn, as the system would. Null if links go round in a ring.</summary>
    private static string? RealPath(string path)
    {
        var (real, links, parts) = ("", 0, new Stack<string>());
        Follow(path);
        while (parts.TryPop(out var part))
        {
            var next = Path.GetFullPath(Path.Join(real, part));
            if (!Path.Exists(next) || new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
            }
            else if (++links > MostLinks)
            {
                return null;
            }
            else
            {
                Follow(target);
            }
        }

        return real;

        void Follow(string target)
        {
            var start = Path.GetPathRoot(target) ?? "";
            real = start.Length > 0 ? start : real;
            foreach (var name in Enumerable.Reverse(target[start.Length..].Split(['/', Path.DirectorySeparatorChar])))
            {
                parts.Push(name.Length == 0 ? "." : name);
            }
        }
    }

    private bool IsBelow(string real) =>
        Path.GetRelativePath(Root, real) is var way && !Path.IsPathRooted(way)
            && way.Split(Path.DirectorySeparatorChar)[0] != "..";
}

/// <summary>A folder, which the part <c>FolderPicker</c> shows. Its links set <c>folder</c> in the page's address.</summary>
/// <param name="RootName">The name of the folder at the top.</param>
/// <param name="Path">Relative to that, and empty for it.</param>
/// <param name="Entries">Folders first.</param>
internal sealed record FolderListing(string RootName, string Path, IReadOnlyList<FolderEntry> Entries)
{
    /// <summary>Where a file leads, if files can be chosen.</summary>
    public Func<FolderEntry, string?>? FileHref { get; init; }
}

/// <summary>A file or, with no size, a folder.</summary>
internal sealed record FolderEntry(string Name, string Path, long? Bytes);
