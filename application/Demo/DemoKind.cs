using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Demo;

/// <summary>A synthetic dataset with a study of it to run and edit. Kinds share no file, so they can share a folder.</summary>
/// <param name="Name">What <c>--kind</c> calls it.</param>
/// <param name="Summary">What is simulated.</param>
/// <param name="Study">The text of its study file.</param>
/// <param name="WriteRecordings">Writes them into a folder, and gives the text of their manifest.</param>
internal sealed record DemoKind(string Name, string Summary, string Study, Func<string, string> WriteRecordings)
{
    public static DemoKind Default { get; } =
        new("emg", "motor-unit EMG of three groups at three sites", EmgDemo.Study, EmgDemo.WriteRecordings)
        {
            DataFolder = "synthetic",
            StudyFile = "study.yaml",
            ReportFile = "report.html",
        };

    public static IReadOnlyList<DemoKind> All { get; } =
    [
        Default,
        new("gestures", "armband EMG of five hand gestures", GestureDemo.Study, GestureDemo.WriteRecordings),
        new("rhythms", "ECG strips of three heart rhythms", RhythmDemo.Study, RhythmDemo.WriteRecordings),
    ];

    public string DataFolder { get; private init; } = $"synthetic-{Name}";

    public string StudyFile { get; private init; } = $"{Name}.yaml";

    public string ReportFile { get; private init; } = $"{Name}-report.html";

    /// <exception cref="InputException">No kind has the name.</exception>
    public static DemoKind Named(string name) => All.FirstOrDefault(kind => kind.Name == name) ?? throw new InputException(
        "--kind", $"There is no demo of {Spelling.Quote(name)}. The kinds are {Wording.Few(All.Select(kind => kind.Name))}.");

    /// <summary>
    /// Writes the dataset and the study file, and gives the latter's path. Either is left alone if it is there already.
    /// </summary>
    public string Write(string folder)
    {
        var manifest = Path.Combine(folder, DataFolder, ManifestWriter.FileName);
        if (!File.Exists(manifest))
        {
            OutputFile.TryCreate(manifest, WriteRecordings(Directory.CreateDirectory(Path.Combine(folder, DataFolder)).FullName));
        }

        var study = Path.Combine(folder, StudyFile);
        OutputFile.TryCreate(study, Study);
        return study;
    }
}
