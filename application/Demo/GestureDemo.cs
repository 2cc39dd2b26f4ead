using System.Text;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Application.Demo;

/// <summary>Wearers of an armband, each recorded in two sessions, with the gesture in a channel of each file.</summary>
internal static class GestureDemo
{
    public const string Study = """
        # The gesture demo's study. Edit it and run it again with `biosweep run gestures.yaml`: only what you changed is computed.
        #
        # THE DATA IS SYNTHETIC: simulated EMG from a band of 8 electrodes on the forearms of 8 made-up wearers, in two
        # sessions each. Its results show how biosweep works, and say nothing about a real device.
        name: demo-synthetic-gestures

        data:
          # A manifest has a row for each recording: file, subject and session. It needs no label, since the files hold them.
          - recordings: synthetic-gestures/recordings.csv
            site: lab

        signal:
          channels: all                     # emg1 to emg8; the channel of labels is no signal
          band: [20, 450]                   # Hz
          causal: true                      # Filters run forwards only, as a device's must.
          window: [0.02, 0.05, 0.1, 0.2]    # Seconds. Longer is surer up to a point, and slower: see the report's figure.
          step: 0.05

        # Each run of one value in the channel is an event. Its ends are trimmed, since muscles lag behind the cue.
        events: { channel: gesture, trim: 0.1 }

        # The label 0 marks the pauses. It is in no class, so they are left out; `rest: [0]` would make them one.
        classes: { fist: [1], open: [2], flexion: [3], extension: [4], pinch: [5] }

        # The alternatives to try; + joins sets. Others: amplitude, ar, tdpsd, spectrum.
        features:
          - hudgins                   # the field's usual four, for each channel
          - level+covariance          # each channel's level, and how the channels vary together

        # A model for each wearer, trained on one session and tested on the other, in turn.
        split: { per: subject, by: session }

        # Does a model carry over to a new wearer? Try these in place of that line, then without the second.
        # split: { by: subject }
        # normalise: [subject, session]

        # smooth: 5                   # Each window takes the vote of the last five: steadier, and 100 ms later.

        models:
          - lda: { shrinkage: 0.3 }

        # The window and the features are chosen on the training session alone.
        select: nested
        seed: 1

        """;

    private const int Wearers = 8;
    private const int Sessions = 2;

    /// <summary>Gives the text of their manifest.</summary>
    public static string WriteRecordings(string folder)
    {
        var manifest = new StringBuilder("file,subject,session\n");
        for (var wearer = 1; wearer <= Wearers; wearer++)
        {
            for (var session = 1; session <= Sessions; session++)
            {
                var subject = Sentence.Of($"sim{wearer:00}");
                var file = Sentence.Of($"{subject}_{session}.hea");
                WfdbWriter.Write(Path.Combine(folder, file), GestureSimulator.Simulate(wearer, session));
                manifest.Append(Sentence.Of($"{file},{subject},{session}\n"));
            }
        }

        return manifest.ToString();
    }
}
