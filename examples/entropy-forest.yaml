# The entropy protocol: screened entropy features of surface EMG and a random forest, trained on one collection and tested
# on another, for three groups and for each pair of them. The published recordings are private, so this file is for your own.
#
# The manifest needs the columns file, subject, label and collection, where collection is first or second.
name: entropy-forest

data:
  - recordings: ../data/lumbar/recordings.csv

signal:
  channels: [1]
  band: [10, 500]   # Hz
  # resample: 1000   # needed if the collections differ in rate

features:
  - entropy4   # the four that the published screening kept
  - entropy    # all seven, for the screening below to choose from

# Keeps the features whose rank-sum test tells some pair of classes apart at this level. The study screened once,
# beforehand; here each training set is screened by itself, so that the test rows have no say.
screen: 0.05

pairwise: true

split: { by: collection, test: [second] }

models:
  - forest: { trees: [100, 200, 300, 400, 500], weights: [none, balanced] }

# The study picked its best setting on the test set, which is optimistic. 'select: none' does the same, and says so.
select: nested
