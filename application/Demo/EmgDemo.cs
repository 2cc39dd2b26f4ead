using System.Numerics.Tensors;
using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Application.Demo;

/// <summary>
/// Three groups of people at three sites. Every site has as many people of each group, recorded for as long, so
/// nothing but the signal predicts the class.
/// </summary>
internal static class EmgDemo
{
    public const string Study = """
        # The demo's study. Edit it and run it again with `biosweep run study.yaml`: only what you changed is computed.
        #
        # THE DATA IS SYNTHETIC: simulated motor-unit EMG of 90 made-up people, two recordings each, in three groups
        # that overlap on purpose. Its results show how biosweep works, and say nothing about real patients.
        name: demo-synthetic

        data:
          # A manifest has a row for each recording: file, subject, label and site. Point this at your own.
          - recordings: synthetic/recordings.csv

        signal:
          band: [10, 800]     # Hz
          resample: 2000      # The sites record at 2000, 2560 and 4096 Hz, and features depend on the rate.
          # window: 1         # Seconds. Gives a row for each window, not one for each recording.

        # The alternatives to try; + joins sets. Others: sodp, entropy, geometry.
        features:
          - sodp25            # the shape of the second-order difference plot
          - entropy4          # Shannon entropy over scales, and spectral entropy
          - sodp25+entropy4
          # - classic         # Try it: it measures amplitude too, and the sites' gains differ, so it carries over badly.

        # Train on two sites and test on the third, in turn: does the model carry over to a new site?
        # { by: subject, folds: 5 } mixes the sites, and still keeps each person on one side.
        split: { by: site }

        # Every combination of the listed values is tried with every choice of features.
        models:
          - forest: { trees: [100, 300], weights: [none, resampled] }   # weights matter once a class is rare
          - knn: { k: [1, 3, 6, 9] }          # the neighbours that vote
          - pnn: { spread: [0.5, 1, 2] }      # the kernel's width, in standard deviations

        # The headline figure comes from choosing among the trials on the training sites alone. The best trial's own
        # score is optimistic, since it was picked after seeing the test rows.
        select: nested
        seed: 1

        """;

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

    /// <summary>Gives the text of their manifest.</summary>
    public static string WriteRecordings(string folder)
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
