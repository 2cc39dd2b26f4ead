# Hand gestures from an armband: a model for each wearer, tested on each of their sessions in turn.
#
# The manifest has the columns file, subject and session. Each file has a column `gesture`, in which 0 marks the pauses.
name: gestures

data:
  - recordings: ../data/armband/recordings.csv

signal:
  channels: all         # every channel that holds a signal, so not the labels
  band: [10, 450]
  window: [0.15, 0.25]  # swept; a longer window is more accurate, and answers later
  step: 0.05

events: { channel: gesture, trim: 0.2 }   # a wearer follows a cue late, so each gesture loses its ends

features: [hudgins, level+covariance]

classes: { fist: [1], open: [2], flexion: [3], extension: [4], pinch: [5] }   # the pauses are in no class

# For new wearers, write `split: { by: subject }` and `normalise: [subject, session]`.
split: { per: subject, by: session }

models:
  - lda: { shrinkage: [0.05, 0.3] }
