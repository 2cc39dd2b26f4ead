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

# Each beat's timing, P wave and shape against the recording's own normal beats. Unlike its shape, these carry over between people.
features: context

# The AAMI groups: normal and bundle branch block, supraventricular, ventricular. Symbols are case-sensitive.
classes:
  N: [N, L, R, e, j]
  S: [A, a, J, S]
  V: [V, E]

split: { by: set, test: [DS2] }

# Nine beats in ten are N, so read each class's sensitivity and precision rather than accuracy. These settings were chosen on
# DS1 and the Supraventricular Database; docs/beats.md has the result and its cautions.
models:
  - forest: { trees: 100, min_leaf: 10, weights: { S: 8, V: 3 } }
