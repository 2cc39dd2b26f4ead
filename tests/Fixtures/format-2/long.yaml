data: [{ dataset: long }]
signal: { duration: 4, window: 1 }
features: hudgins
split: { by: subject, folds: 2 }
models: [lda]
