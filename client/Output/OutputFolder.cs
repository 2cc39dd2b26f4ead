using Biosweep.Reports;
using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Client.Output;

/// <summary>Saves an experiment's files in a folder, which is made if need be.</summary>
internal static class OutputFolder
{
    /// <param name="folder">The folder.</param>
    /// <param name="files">The files, which replace those of their names.</param>
    /// <param name="inputs">The tables that the study read. One of them may have such a name, and is never replaced.</param>
    public static async Task SaveAsync(string folder, IReadOnlyList<NamedFile> files, IReadOnlyList<PinnedFile>? inputs)
    {
        if (File.Exists(folder) || folder.Length == 0)
        {
            throw new InputException(folder, $"This is {(folder.Length == 0 ? "empty" : "a file")}, and a folder is needed.");
        }

        var path = folder;
        try
        {
            foreach (var input in inputs ?? [])
            {
                path = Path.Combine(folder, Path.GetFileName(input.Name));
                if (files.Any(file => file.Name == Path.GetFileName(path)) && File.Exists(path)
                    && Keys.Hash(await File.ReadAllBytesAsync(path)) == input.Hash)
                {
                    throw new InputException(path, "The study read this table, so it was left alone. Choose another folder.");
                }
            }

            foreach (var file in files)
            {
                path = Path.Combine(folder, file.Name);
                Directory.CreateDirectory(folder);
                await using var stream = File.Create(path);
                await file.WriteAsync(stream);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be written; close it, or choose another folder. {fault.Message}");
        }
    }
}
