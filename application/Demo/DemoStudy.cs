namespace Biosweep.Application.Demo;

/// <summary>The study file that the demo runs and leaves behind to edit.</summary>
internal static class DemoStudy
{
    public const string Text = """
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
}
