using System.Numerics.Tensors;
using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Demo;

/// <summary>
/// The demo's synthetic dataset and its study file. Every site has as many people of each group, recorded for as long, so
/// nothing but the signal predicts the class.
/// </summary>
internal static class DemoData
{
    private const int PeopleInAGroupAtASite = 10;
    private const int Takes = 2;
    private const double Seconds = 2;

    private static readonly Site[] Sites =
        [new("north", 2000, 1, "mV"), new("east", 2560, 0.6, "uV"), new("south", 4096, 1.7, "mV")];

    private static readonly (string Label, MuscleProfile Profile)[] Groups =
    [
        ("healthy", MuscleProfile.Healthy),
        ("myopathic", MuscleProfile.Myopathic),

        // A later stage than the usual profile, which is hard to tell from health with so few people.
        ("neuropathic", MuscleProfile.Neuropathic with { Units = 4, Milliseconds = 13 }),
    ];

    /// <summary>
    /// Writes the dataset and the study file, and gives the latter's path. Either is left alone if it is there already.
    /// </summary>
    public static string Write(string folder)
    {
        var manifest = Path.Combine(folder, "synthetic", ManifestWriter.FileName);
        if (!File.Exists(manifest))
        {
            OutputFile.TryCreate(manifest, WriteRecordings(Path.GetDirectoryName(manifest)!));
        }

        var study = Path.Combine(folder, "study.yaml");
        OutputFile.TryCreate(study, DemoStudy.Text);
        return study;
    }

    /// <summary>Gives the text of their manifest.</summary>
    private static string WriteRecordings(string folder)
    {
        var manifest = new StringBuilder("file,subject,label,site\n");
        var person = 0;
        foreach (var site in Sites)
        {
            Directory.CreateDirectory(Path.Combine(folder, site.Name));
            for (var i = 0; i < PeopleInAGroupAtASite * Groups.Length; i++)
            {
                var (label, profile) = Groups[i % Groups.Length];
                var subject = Sentence.Of($"sim{++person:00}");
                for (var take = 1; take <= Takes; take++)
                {
                    var file = Sentence.Of($"{site.Name}/{subject}_{take}.hea");
                    var signal = EmgSimulator.Simulate(profile, site.Rate, Seconds, seed: person, take);
                    WfdbWriter.Write(Path.Combine(folder, file), site.Record(signal));
                    manifest.AppendJoin(',', file, subject, label, site.Name).Append('\n');
                }
            }
        }

        return manifest.ToString();
    }

    /// <summary>
    /// A site's equipment. <paramref name="Gain"/> is what its electrodes do to the signal, which no file states.
    /// </summary>
    private sealed record Site(string Name, double Rate, double Gain, string Unit)
    {
        public Recording Record(double[] millivolts)
        {
            TensorPrimitives.Multiply(millivolts, Unit == "uV" ? 1000 * Gain : Gain, millivolts);
            return new([new Channel("EMG", Unit, Rate, Samples.From(millivolts))]);
        }
    }
}
