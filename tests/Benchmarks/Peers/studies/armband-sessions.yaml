# The armband set's published protocol: a model for each wearer, trained on the first session and tested on the other two.
name: armband-sessions
data:
  - recordings: ../data/myo-armband/recordings.csv
    site: laval
signal: { channels: all, band: none, window: 0.26, step: 0.025 }
features: [hudgins, hudgins+ar, tdpsd, level+covariance]
split: { per: subject, by: session, test: [Test0, Test1] }
select: none
models:
  - lda: { shrinkage: [0.001, 0.1] }
