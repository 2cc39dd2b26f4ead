# MIT-BIH from DS1 to DS2, with each beat set against its neighbours. The features and settings were chosen on DS1 and svdb.
name: beats-context
data:
  - recordings: ../data/mitdb/recordings.csv
    site: mitdb
    where: { set: [DS1, DS2] }
    channels: [MLII]
beats: {}
features: context
classes: { N: [N, L, R, e, j], S: [A, a, J, S], V: [V, E] }
split: { by: set, test: [DS2] }
select: none
models:
  - forest: { trees: 100, min_leaf: 10, weights: { S: 8, V: 3 } }
