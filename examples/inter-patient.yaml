# The usual benchmark for heartbeats of new people: train on the MIT-BIH records of DS1, and test on those of DS2.
#
#   biosweep fetch mitdb
#   biosweep run examples/inter-patient.yaml
name: inter-patient

data:
  - recordings: ../data/mitdb/recordings.csv
    site: mitdb
    where: { set: [DS1, DS2] }   # leaves out the four paced records
    channels: [MLII]             # by name, since record 114 has it second

beats: {}   # every annotated beat is a row

# A beat's timing, and how it differs from the recording's typical beat. Unlike its shape, these carry over between people.
features: rhythm+contrast

# The AAMI groups: normal and bundle branch block, supraventricular, ventricular. Symbols are case-sensitive.
classes:
  N: [N, L, R, e, j]
  S: [A, a, J, S]
  V: [V, E]

split: { by: set, test: [DS2] }

# Nine beats in ten are N, so read balanced accuracy and each class's sensitivity rather than accuracy.
models:
  - forest: { trees: [50, 100], weights: [none, balanced, resampled] }
  - knn: { k: [5, 15] }

select: nested   # the trial is chosen within DS1
