data: [{ dataset: hearts }]
beats: { before: 12, after: 12, per_class: 6 }
features: shape+rhythm
classes: [N, V]
split: { by: subject, folds: 2 }
models:
  - knn: { k: [1, 3] }
