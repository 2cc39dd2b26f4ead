# The template protocol: each class of heartbeat has a family of templates, and a beat goes to the class of the one that
# it correlates with best. Within one ECG, the first 62 beats of each class train and the next 62 test.
#
# This is patient-specific by design: it says how well a model that was fitted to a person serves that person, and nothing
# about new people. inter-patient.yaml and two-sites.yaml ask that.
#
#   biosweep fetch svdb
#   biosweep run examples/template-families.yaml
name: template-families

data:
  # Records with fewer than 124 beats of any class are excluded, and listed.
  - recordings: ../data/svdb/recordings.csv
    site: svdb

beats: { before: 64, after: 64 }   # samples at 256 Hz

features: shape

# Normal, supraventricular and ventricular. Databases mark a supraventricular beat A or S.
classes: { N: [N], A: [A, S], V: [V] }

split: { within: recording, train: 62, test: 62 }

models:
  - templates: { method: [mean, all] }   # one template for a class; every training beat
  - templates: { method: corrective, iterations: [1, 2, 5, 10] }   # the mean, and the beats that it gets wrong
  # Clusters by distance and by correlation. stride is the control: as many templates, with no clustering.
  - templates: { method: [kmeans, correlation, stride], cluster_size: [2, 3, 6, 12, 31] }
