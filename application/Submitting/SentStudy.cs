using Biosweep.Signals.Formats.Text;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>A study as it travels to a hub: its text, and each of <see cref="StudyFile.NamedFiles"/> by name.</summary>
internal sealed record SentStudy(string Text, IReadOnlyDictionary<string, byte[]> Files)
{
    /// <summary>Reads a study file and the tables that it names.</summary>
    /// <exception cref="InputException">The study is wrong, or a table cannot be opened.</exception>
    public static SentStudy Pack(string path)
    {
        var problems = new List<Problem>();
        var file = StudyReader.Read(path, problems) ?? throw new InputException(problems);
        var files = NamedFiles.Read(file, sent: null, problems);
        return problems.Count > 0 ? throw new InputException(problems)
            : new(TextFile.ReadAllText(path, StudyLimits.Bytes), files);
    }
}
