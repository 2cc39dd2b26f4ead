# The gesture is a column of each file; 0 marks the pauses. A model for each wearer, from one series to the other.
name: labelled-column
data:
  - recordings: ../data/uci-gestures/recordings.csv
    site: nizhny
signal: { channels: all, band: [10, 450], window: 0.2, step: 0.05 }
events: { channel: class, trim: 0.1 }
classes: { rest: [1], fist: [2], flexion: [3], extension: [4], radial: [5], ulnar: [6] }
features: [level+spectrum, covariance]
split: { per: subject, by: series }
select: none
models:
  - lda: { shrinkage: 0.05, weights: [none, balanced] }
  - svm: { c: [1, 10], gamma: [0.1, 1] }
  - knn: { k: 5 }
