using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Support;

/// <summary>A folder of synthetic EMG of two groups, a manifest for each site, and study files on them.</summary>
internal sealed class Clinic : IDisposable
{
    public const string Quick = "knn: { k: [1, 3] }";

    /// <summary>Fifty units that each take a while, so that there is a middle to interrupt.</summary>
    public const string Slow = "mlp: { hidden: [40, 41, 42, 43, 44, 45, 46, 47, 48, 49], epochs: 5000 }";

    /// <summary>Minutes of work, for a test that cancels it and must not find it ended.</summary>
    public const string Endless = "mlp: { hidden: [90, 91, 92, 93, 94, 95, 96, 97, 98, 99], epochs: 100000 }";

    public TempFolder Folder { get; } = new();

    public string Workspace => Folder["workspace"];

    /// <summary>Writes <c>SITE/recordings.csv</c>, with a recording of each of the subjects p00, p01 and so on.</summary>
    public string Record(string site = "north", int subjects = 20, double rate = 2000, double seconds = 0.5)
    {
        var lines = Enumerable.Range(0, subjects).Select(i =>
        {
            var profile = i % 2 == 0 ? MuscleProfile.Myopathic : MuscleProfile.Neuropathic;
            var signal = EmgSimulator.Simulate(profile, rate, seconds, site[0] * 1000 + i);
            Write($"{site}/p{i:00}.hea", signal, rate);
            return $"p{i:00}.hea,patient-{i:00},{(i % 2 == 0 ? "myopathy" : "neuropathy")},{i % 5}";
        });
        return Folder.Write($"{site}/recordings.csv", string.Join('\n', ["file,subject,label,fold", .. lines, ""]));
    }

    public void Write(string header, double[] signal, double rate = 2000) =>
        WfdbWriter.Write(Folder[header], new([new Channel("EMG", "mV", rate, Samples.From(signal))]));

    public string Study(
        string model = Quick,
        string more = "",
        string data = "{ recordings: north/recordings.csv, site: north }",
        string name = "study") =>
        Folder.Write($"{name}.yaml", $"""
            data: [{data}]
            features: classic
            models:
              - {model}
            {more}
            """);

    public void Dispose() => Folder.Dispose();
}
