# The rhythm of short ECG strips, such as fibrillation or not, in people whom the model never saw.
#
# The manifest has the columns file, subject and label. Beats are detected where they are not annotated.
name: rhythm-strips

data:
  - recordings: ../data/strips/recordings.csv

signal: { channels: [1], band: [0.5, 40] }

features:
  - hrv              # the intervals between beats alone
  - hrv+morphology   # with the P wave, the likeness of the beats and the noise

split: { by: subject, folds: 5 }

models:
  - forest: { trees: 300, weights: balanced }
