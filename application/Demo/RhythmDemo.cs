using System.Text;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Application.Demo;

/// <summary>A strip of ECG from each person, as a handheld device gives it: one lead, and no annotations.</summary>
internal static class RhythmDemo
{
    public const string Study = """
        # The rhythm demo's study. Edit it and run it again with `biosweep run rhythms.yaml`: only what you changed is computed.
        #
        # THE DATA IS SYNTHETIC: a simulated ECG strip of 20 s from each of 150 made-up people, in three rhythms that
        # overlap on purpose. Its results show how biosweep works, and say nothing about real patients.
        name: demo-synthetic-rhythms

        data:
          # A manifest has a row for each strip: file, subject and label. The strips have no annotations, so beats are detected.
          - recordings: synthetic-rhythms/recordings.csv
            site: clinic

        signal:
          band: [0.5, 40]     # Hz
          # window: 10        # Seconds. Gives a row for each window: are fewer beats enough?

        classes: [sinus, fibrillation, ectopy]

        # The alternatives to try; + joins sets. Fibrillation and frequent ectopy are both irregular, and differ in their P waves.
        features:
          - hrv               # the intervals between beats
          - morphology        # the median beat, its P wave, and how alike the beats are
          - hrv+morphology

        # Five folds of people, so that each is tested by a model that never saw them.
        split: { by: subject, folds: 5 }

        # Every listed value is tried with every choice of features.
        models:
          - lda: { shrinkage: 0.1 }
          - forest: { trees: 100 }

        # The headline figure comes from choosing among the trials on the training folds alone.
        select: nested
        seed: 1

        """;

    private const int PeopleWithARhythm = 50;
    private const double Rate = 250;
    private const double Seconds = 20;

    private static readonly (string Label, HeartRhythm Rhythm)[] Rhythms =
        [("sinus", HeartRhythm.Sinus), ("fibrillation", HeartRhythm.AtrialFibrillation), ("ectopy", HeartRhythm.FrequentEctopy)];

    /// <summary>Gives the text of their manifest.</summary>
    public static string WriteRecordings(string folder)
    {
        var manifest = new StringBuilder("file,subject,label\n");
        for (var person = 1; person <= PeopleWithARhythm * Rhythms.Length; person++)
        {
            var ((label, rhythm), subject) = (Rhythms[person % Rhythms.Length], Sentence.Of($"sim{person:000}"));
            var strip = RhythmSimulator.Simulate(rhythm, Rate, Seconds, person);
            WfdbWriter.Write(Path.Combine(folder, $"{subject}.hea"), strip with { Annotations = null });
            manifest.AppendJoin(',', $"{subject}.hea", subject, label).Append('\n');
        }

        return manifest.ToString();
    }
}
