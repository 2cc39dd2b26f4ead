data: [{ dataset: muscles }]
signal: { window: 0.5 }
features: classic+entropy4
split: { by: site }
models:
  - forest: { trees: 5 }
  - bagging: { trees: 5 }
  - knn: { k: 3 }
  - pnn: { spread: 2 }
  - mlp: { hidden: 4, epochs: 50 }
  - templates: { method: mean }
  - fastforest: { trees: 5 }
  - fasttree: { trees: 5 }
  - logistic: { l2: 1 }
