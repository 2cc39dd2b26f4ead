# Does a heartbeat classifier carry over to another database, with another rate and other leads? Each of two is tested
# by models trained on the other.
#
#   biosweep fetch mitdb
#   biosweep fetch svdb
#   biosweep run examples/two-sites.yaml
name: two-sites

data:
  - recordings: ../data/mitdb/recordings.csv   # 360 Hz
    site: mitdb
    where: { set: [DS1, DS2] }
    channels: [MLII]
  - recordings: ../data/svdb/recordings.csv    # 128 Hz
    site: svdb
    channels: [1]

# Both are resampled to 256 Hz. A recording gives at most 100 beats of a class, so that no person dominates.
beats: { per_class: 100 }

features:
  - shape             # depends on the lead and the person
  - rhythm+contrast   # relative to each recording's own beats

classes: { N: [N], A: [A, S], V: [V] }

split: { by: site }

models:
  - knn: { k: [1, 6] }
  - forest: { trees: 100, weights: balanced }
