using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text;

/// <summary>Reads small text files in whatever encoding an editor or a spreadsheet saved them.</summary>
internal static class TextFile
{
    /// <summary>The text, with its line ends as they are and no byte-order mark.</summary>
    /// <exception cref="RecordingFormatException">The file is absent, empty, too large or not text.</exception>
    public static string ReadAllText(string path, long maxBytes)
    {
        using var file = SourceFile.Open(path);
        return ReadAllText(file, maxBytes);
    }

    /// <inheritdoc cref="ReadAllText(string, long)"/>
    public static string ReadAllText(SourceFile file, long maxBytes)
    {
        if (file.Length > maxBytes)
        {
            throw file.Error($"The file has {file.Length:N0} bytes; the limit is {maxBytes:N0}.");
        }

        // Old editors end a file with Ctrl-Z, and joining files leaves a second mark.
        var text = TextEncoding.DecodeFile(file.Read(0, file.Length, "its text")).TrimEnd('\0', '\x1A').TrimStart('\uFEFF');
        return text.Contains('\0') ? throw file.Error("It is not a text file. Save it as text, in UTF-8.") : text;
    }
}
