# A wide neighbour search, for timing: 50,000 beats against 50,000, by their 128 samples.
name: beats-knn
data:
  - recordings: ../data/mitdb/recordings.csv
    site: mitdb
    where: { set: [DS1, DS2] }
    channels: [MLII]
beats: {}
features: shape
classes: { N: [N, L, R, e, j], S: [A, a, J, S], V: [V, E] }
split: { by: set, test: [DS2] }
select: none
models:
  - knn: { k: 5 }
