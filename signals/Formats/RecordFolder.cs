using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats;

/// <summary>Opens the files that a header names, and none outside the header's folder.</summary>
internal sealed class RecordFolder(SourceFile header)
{
    private readonly string _folder = FolderOf(header.Path);

    // Headers may name one file many times; its samples must not be multiplied beyond what the folder holds.
    private readonly HashSet<string> _opened = [];
    private long _repeatedBytes;

    /// <summary>The header's name without its extension.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(Gzip.Unzipped(header.Path));

    /// <summary>The path of a file that the header names; null if it is not there, or lies outside.</summary>
    public string? Find(string name)
    {
        try
        {
            return Locate(name);
        }
        catch (RecordingFormatException)
        {
            return null;
        }
    }

    /// <summary>People rename a recording's files alike, and leave the old name in the header. This gives the new one.</summary>
    public string AfterRenaming(string name) => Find(name) is null ? Stem + Path.GetExtension(name) : name;

    /// <summary>Reads a file that the header names. Faults in it are reported as the header's, with their place.</summary>
    /// <param name="name">The name, as the header has it.</param>
    /// <param name="place">What the file is, such as "Line 2, signal file".</param>
    /// <param name="read">Reads the open file.</param>
    public T Read<T>(string name, string place, Func<SourceFile, T> read)
    {
        try
        {
            using var file = SourceFile.Open(Locate(name), header.Spill);
            _repeatedBytes += _opened.Add(file.Path) ? 0 : file.Length;
            return _repeatedBytes <= Limits.FreeExpansionBytes
                ? file.ReadUnchanged(read)
                : throw file.Error($"The record repeats more than {Limits.FreeExpansionBytes >> 20} MB of its files.");
        }
        catch (RecordingFormatException error)
        {
            // A name that is not the record's own is free text.
            var own = Path.GetFileNameWithoutExtension(name) == Stem && name == Path.GetFileName(name) &&
                Path.GetExtension(name).Length <= 5;
            throw header.Error($"{place}{(own ? " " + name : "")}: {error.Reason}", error);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private string Locate(string name)
    {
        var steps = name.Split('/', '\\');
        if (steps[0].Length == 0 || steps.Contains("..") || name.AsSpan().ContainsAny(':', '\0'))
        {
            throw header.Error("It lies outside the header's folder. Put it beside the header, and name it without a folder.");
        }

        try
        {
            // A record that was moved keeps the folder it was written in, and one from Windows any case.
            var path = Path.Combine([_folder, .. steps.Where(step => step != ".")]);
            path = Array.Find([path, $"{path}.gz"], File.Exists) ?? Beside(steps[^1])
                ?? throw header.Error("It is not in the header's folder.");
            return LeadsOutside(path)
                ? throw header.Error("It is a link out of the header's folder. Copy it there instead.")
                : path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw header.Error("It cannot be looked up in the header's folder.", error);
        }
    }

    private string? Beside(string name) => File.Exists(Path.Combine(_folder, name))
        ? Path.Combine(_folder, name)
        : Directory.EnumerateFiles(_folder).Where(path => name.Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase))
            .ToArray() is [var only] ? only : null;

    // A link may lead to a file right beside the header or, if the header is itself a link, beside its target.
    private bool LeadsOutside(string path)
    {
        for (var parent = Path.GetDirectoryName(path)!; parent.Length > _folder.Length; parent = Path.GetDirectoryName(parent)!)
        {
            if (new DirectoryInfo(parent).LinkTarget is not null)
            {
                return true;
            }
        }

        return Target(path) is { } target && FolderOf(target) != _folder &&
            FolderOf(target) != FolderOf(Target(header.Path) ?? header.Path);

        static string? Target(string link) => File.ResolveLinkTarget(Path.GetFullPath(link), returnFinalTarget: true)?.FullName;
    }
}
