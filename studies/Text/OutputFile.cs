using System.Text;

namespace Biosweep.Studies.Text;

/// <summary>Writes a user's files. Neither a slip of the keyboard nor an interruption may cost a recording or a study.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path that holds anything but an earlier output of the same kind, which starts the same way.</summary>
    public static void RequireReplaceable(string path, string kind, ReadOnlySpan<byte> start)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return;
        }

        using var file = File.OpenRead(path);
        Span<byte> found = stackalloc byte[start.Length];
        file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        if (!found.SequenceEqual(start))
        {
            throw new InputException(path, $"This file exists and is no {kind}, so it was left alone. Name another with -o.");
        }
    }

    /// <summary>Writes a file that the user goes on to edit. False if something of that name is there already.</summary>
    public static bool TryCreate(string path, string text)
    {
        var isNew = !Path.Exists(path);
        if (isNew)
        {
            Write(path, "file", Encoding.UTF8.GetBytes(text), replace: false);
        }

        return isNew;
    }

    /// <summary>Writes aside and renames, so that the file is never half there.</summary>
    public static void Write(string path, string kind, ReadOnlySpan<byte> bytes, bool replace = true)
    {
        var aside = "";
        try
        {
            // A device or a link is written through, since renaming would replace it.
            var inPlace = replace && new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 };
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(inPlace ? path : aside = $"{path}.{Path.GetRandomFileName()}", bytes);
            if (!inPlace)
            {
                File.Move(aside, path, replace);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(aside))
            {
                File.Delete(aside);
            }

            throw new InputException(path, $"The {kind} cannot be written there. {Cause(path, fault)}");
        }
    }

    // The system's own message names the file aside, or says only that a part of the path was not found.
    private static string Cause(string path, Exception fault)
    {
        var above = Path.GetDirectoryName(path);
        while (above is { Length: > 0 } && !Path.Exists(above))
        {
            above = Path.GetDirectoryName(above);
        }

        above = above is { Length: > 0 } ? above : ".";
        return File.Exists(above) ? $"{above} is a file, not a folder."
            : fault is UnauthorizedAccessException or FileNotFoundException or DirectoryNotFoundException
                ? $"The folder {above} does not let you make files in it."
            : $"{fault.Message.Split(" : '")[0].TrimEnd('.')}.";
    }
}
