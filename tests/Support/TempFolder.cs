namespace Biosweep.Tests.Support;

/// <summary>A scratch folder that goes when the test ends.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("biosweep-test-").FullName;

    /// <summary>The full path of a name in the folder. Its parent folders are made.</summary>
    public string this[string name]
    {
        get
        {
            var path = System.IO.Path.GetFullPath(name, Path);
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
            return path;
        }
    }

    public static TempFolder CopyOf(string folder)
    {
        var copy = new TempFolder();
        foreach (var path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            File.Copy(path, copy[System.IO.Path.GetRelativePath(folder, path)]);
        }

        return copy;
    }

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
