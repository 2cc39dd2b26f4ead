# The difference-plot protocol: 25 measures of the second-order difference plot of surface EMG, and four classifiers.
# The published study told two kinds of low back pain apart, with 76 recordings to train and 54 to test. Those recordings
# are private, so this file is for your own.
#
# The manifest needs the columns file, subject, label and set, where set is train or test.
name: difference-plot

data:
  - recordings: ../data/lumbar/recordings.csv

signal:
  channels: [1]
  band: [10, 500]   # Hz
  # resample: 1000   # needed if your recordings differ in rate

features: sodp25

# One fixed division, as published. With few people, { by: subject, folds: 5 } tests on all of them and is steadier.
split: { by: set, test: [test] }

models:
  - mlp: { hidden: 10 }
  - knn: { k: 6 }
  - pnn: { spread: 0.1 }
  - bagging: { trees: 100 }

# The trials show each classifier's own score. The headline is that of the one chosen on the training subjects alone.
select: nested
