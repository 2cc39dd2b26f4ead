using System.Text;

namespace Biosweep.Studies.Text;

/// <summary>Writes a file that the user goes on to edit, and so must never be written over.</summary>
internal static class NewFile
{
    /// <summary>False if something of that name is there already.</summary>
    public static bool TryWrite(string path, string text)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
            file.Write(Encoding.UTF8.GetBytes(text));
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"The file cannot be written. {fault.Message}");
        }
    }
}
