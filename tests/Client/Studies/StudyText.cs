using System.Text;
using System.Text.Json;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Studies;

/// <summary>Reads studies that a test spells out.</summary>
internal static class StudyText
{
    /// <summary>A study with these lines first, and then whichever of the three needed keys they lack.</summary>
    public static string With(string lines)
    {
        string[] needed =
            ["data: { recordings: a.csv }", lines.Contains("beats") ? "features: shape" : "features: sodp", "models: knn"];
        return string.Join('\n', needed.Where(line => !lines.Contains(line[..(line.IndexOf(':') + 1)])).Prepend(lines));
    }

    public static Study Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static Study Read(byte[] bytes)
    {
        var (file, problems) = TryRead(bytes);
        Assert.Empty(problems);
        return file!.Study;
    }

    public static (StudyFile? File, List<Problem> Problems) TryRead(string text) => TryRead(Encoding.UTF8.GetBytes(text));

    public static (StudyFile? File, List<Problem> Problems) TryRead(byte[] bytes)
    {
        using var folder = new TempFolder();
        List<Problem> problems = [];
        return (StudyReader.Read(folder.Write("trial.yaml", bytes), problems), problems);
    }

    public static string Written(Study study) => StudyJson.ElementOf(study).GetRawText();

    /// <summary>Every property, by a way that owes nothing to <see cref="StudyJson"/>.</summary>
    public static string Dump(Study study) => JsonSerializer.Serialize(study);
}
