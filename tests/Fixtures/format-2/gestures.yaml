data: [{ dataset: gestures }]
signal: { window: [0.2, 0.25] }
events: { from: manifest }
tables: { own: own.csv }
features: [hudgins, hudgins+own+column.age]
split: { by: site }
models: [lda, svm]
calibrate: true
threshold: { sensitivity: 0.8 }
groups: [age]
permutations: 3
