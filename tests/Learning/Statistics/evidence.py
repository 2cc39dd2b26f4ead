"""Writes evidence.json: synthetic scores, and what SciPy and scikit-learn make of them. Usage: python3 evidence.py"""
import json
import pathlib

import numpy as np
from scipy import optimize, special, stats
from sklearn import calibration, linear_model, metrics

rng = np.random.default_rng(1)


def scores_of(labels, classes, strength):
    """Shares in twentieths, as votes are, so that many tie."""
    shares = special.softmax(rng.normal(size=(len(labels), classes)) + strength * np.eye(classes)[labels], axis=1)
    votes = np.array([1 + rng.multinomial(20 - classes, row) for row in shares])
    return votes / 20


def case(classes, rows):
    labels = rng.choice(classes, rows, p=np.arange(classes, 0, -1) / sum(range(classes + 1)))
    scores = scores_of(labels, classes, 1.5)
    guess, truth, odds = scores.argmax(axis=1), np.eye(classes)[labels], special.logit(scores)
    each = range(classes)
    logistic = linear_model.LogisticRegression(C=1e15, tol=1e-7, solver="newton-cg")
    briers = [metrics.brier_score_loss(truth[:, c], scores[:, c]) for c in each]
    return {
        "labels": labels.tolist(),
        "scores": scores.ravel().tolist(),
        "mcc": metrics.matthews_corrcoef(labels, guess),
        "kappa": metrics.cohen_kappa_score(labels, guess),
        "npv": [metrics.precision_score(labels != c, guess != c) for c in each],
        "average_precision": [metrics.average_precision_score(truth[:, c], scores[:, c]) for c in each],
        "metrics": {
            "balanced_accuracy": metrics.balanced_accuracy_score(labels, guess),
            "accuracy": metrics.accuracy_score(labels, guess),
            "macro_f1": metrics.f1_score(labels, guess, average="macro"),
            "auc": metrics.roc_auc_score(truth, scores),
        },
        "brier": briers[1] if classes == 2 else sum(briers),
        "slope": [logistic.fit(odds[:, [c]], truth[:, c]).coef_[0, 0] for c in each],
        "intercept": [optimize.brentq(lambda a: (special.expit(odds[:, c] + a) - truth[:, c]).sum(), -9, 9) for c in each],
    }


def platt(labels, scores):
    """scikit-learn's sigmoid calibration of the log odds, with the likeliest floor."""
    count = np.bincount(labels)
    target = np.where(labels == 1, (count[1] + 1) / (count[1] + 2), 1 / (count[0] + 2))
    odds = [np.log((scores[:, 1] + floor) / (scores[:, 0] + floor)) for floor in (1e-4, 0.02, 1)]
    fits = [calibration._SigmoidCalibration().fit(x, labels).predict(x) for x in odds]
    return max(fits, key=lambda p: (target * np.log(p) + (1 - target) * np.log(1 - p)).sum()).round(7).tolist()


two = case(2, 60)
labels, scores = np.array(two["labels"]), np.reshape(two["scores"], (-1, 2))
false, true, _ = metrics.roc_curve(labels, scores[:, 1], drop_intermediate=False)
sensitive, specific = np.flatnonzero(true >= 0.9)[0], np.flatnonzero(1 - false >= 0.8)[-1]
other = scores_of(labels, 2, 0.5)
right = [(s.argmax(axis=1) == labels).reshape(12, 5).mean(axis=1) for s in (other, scores)]
test = stats.ttest_rel(*right)
wilson = {f"{k} of {n}": list(stats.binomtest(k, n).proportion_ci(method="wilson")) for k, n in [(12, 12), (0, 12), (29, 40)]}

parts = {
    "two": two,
    "three": case(3, 50),
    "platt": platt(labels, scores),
    "threshold": {"sensitivity": [true[sensitive], 1 - false[sensitive]], "specificity": [true[specific], 1 - false[specific]]},
    "paired": {"scores": other.ravel().tolist(), "p": test.pvalue, "interval": list(test.confidence_interval())},
    "wilson": wilson,
}
lines = [f'"{name}":{json.dumps(part, separators=(",", ":"))}' for name, part in parts.items()]
pathlib.Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
