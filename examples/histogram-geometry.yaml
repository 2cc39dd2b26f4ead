# The histogram-geometry protocol: the shape of the histograms of a surface EMG's samples and half-waves, for pathology
# against normal. The published study gave a table of values and no classifier. 'biosweep results last --csv tables' writes
# that table for your own recordings, and the models below ask whether it separates the groups.
#
# The manifest needs the columns file, subject and label.
name: histogram-geometry

data:
  - recordings: ../data/leg/recordings.csv

signal:
  channels: [1]
  band: [10, 500]   # Hz
  # The study took 6000 samples of each recording. Keep the length fixed: one feature is a count, and would measure it.
  resample: 1000
  duration: 6

features:
  - geometry
  - classic   # the usual features, as the baseline to beat

split: { by: subject, folds: 5 }

models:
  - forest: { trees: 100 }
  - knn: { k: [1, 6] }
