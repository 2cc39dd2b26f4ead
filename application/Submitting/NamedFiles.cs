using Biosweep.Signals.Formats;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>The one place that gets the bytes of the tables that a study names.</summary>
internal static class NamedFiles
{
    /// <summary>Each table by name: from what was sent or, if nothing was, from beside the study file.</summary>
    public static Dictionary<string, byte[]> Read(StudyFile file, SentStudy? sent, List<Problem> problems)
    {
        var files = new Dictionary<string, byte[]>();
        foreach (var (name, place) in file.NamedFiles.DistinctBy(named => named.Name))
        {
            try
            {
                if ((sent is null ? ReadBeside(file, name) : sent.Files.GetValueOrDefault(name)) is { } content)
                {
                    files[name] = content;
                }
                else
                {
                    problems.Add(new(place, sent is null
                        ? $"There is no table {name}. Its path is relative to the study file."
                        : $"The table {name} was not sent with the study."));
                }
            }
            catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
            {
                problems.Add(new(place, $"{name}: {fault.Reason}"));
            }
        }

        return files;
    }

    public static string PathOf(StudyFile file, string name) => Path.Combine(Path.GetDirectoryName(file.Path) ?? "", name);

    private static byte[]? ReadBeside(StudyFile file, string name)
    {
        using var table = Path.Exists(PathOf(file, name)) ? SourceFile.Open(PathOf(file, name)) : null;
        return table?.Length > NamedTable.MostBytes
            ? throw new RecordingFormatException(name, Sentence.Of($"It is past the limit of {NamedTable.MostBytes >> 20} MB."))
            : table?.Read(0, table.Length, "the table");
    }
}
