namespace Biosweep.Studies.Text;

/// <summary>Guards a file named with <c>-o</c>: a slip of the keyboard must not cost a recording or a study.</summary>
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
}
