"""Runs a study file with NumPy, SciPy and scikit-learn: the oracle for results, and the speed baseline.

    /usr/bin/python3 study.py STUDY.yaml [--jobs N] [--seed N]      # prints the results as JSON

It does what a Python user would: features once, then every grid point fitted on every fold, as
GridSearchCV does. It reads only the kinds of file that these studies name, and checks nothing.
"""

import argparse
import csv
import itertools
import json
import warnings
from hashlib import sha256
from pathlib import Path

import numpy as np
import yaml
from joblib import Parallel, delayed
from scipy.io import wavfile
from scipy.spatial.distance import cdist
from sklearn import ensemble, metrics
from sklearn.cluster import KMeans
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import StratifiedGroupKFold, StratifiedKFold
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import ecg
import emg
from context import context_features

SELECTIONS = {
    "sodp25": [f"sodp.{p}q{q}" for p in ("", "ctm25_", "ctm50_", "ctm75_", "ctm100_") for q in (1, 2, 3, 4)]
    + [f"sodp.{n}" for n in ("area", "sshd", "sav", "sta", "scc")],
    "entropy4": [f"entropy.{k}_{s}" for k in ("shannon", "spectral") for s in ("mean", "median")],
}


def listed(v):
    return v if isinstance(v, list) else [v]


def read_channel(row, number):
    path = row["path"]
    if path.suffix == ".wav":
        rate, x = wavfile.read(path)
        return x.astype(float), rate
    lines = path.read_text().splitlines()
    if lines[0].startswith("File Name"):
        cells = [line.split("\t") for line in lines if "\t" in line]
    else:
        cells = [line.replace(",", " ").split() for line in lines if line.strip()]
    return np.array([c[number - 1] for c in cells if c[number - 1].strip()], float), float(row["rate_hz"])


def emg_rows(row, study, sets):
    s = study.get("signal", {})
    columns, raw = {name: [] for name in sets}, b""
    for number in row["channels"]:
        x, rate = read_channel(row, number)
        raw += x.tobytes()
        x = x[: round(s["duration"] * rate)] if "duration" in s else x
        x, rate = emg.preprocess(x, rate, s.get("band", (10, 500)), s.get("notch"), s.get("resample"))
        values = emg.features(x, rate, {name.rstrip("0123456789") for name in sets})
        for name in sets:
            columns[name] += [values[k] for k in SELECTIONS.get(name) or values if name in SELECTIONS or k.startswith(name)]
    return {name: np.array([v]) for name, v in columns.items()}, np.array([row["label"]]), sha256(raw).digest()


def beat_rows(row, study, sets):
    leads, rate, samples, symbols = ecg.read_record(row["path"])
    lead = row["channels"][0]
    x = leads[lead] if isinstance(lead, str) else list(leads.values())[lead - 1]
    columns, fits = ecg.beat_features(x, rate, samples)
    if "context" in sets:
        columns["context"] = np.column_stack(list(context_features(x, rate, samples).values()))[fits]
    class_of = {symbol: name for name, group in study["classes"].items() for symbol in group}
    y = np.array([class_of.get(symbol, "") for symbol in symbols[fits]])
    keep = []
    for name in study["classes"]:
        own = np.flatnonzero(y == name)
        cap = min(len(own), study["beats"].get("per_class", len(own)))
        keep += list(own[np.arange(cap) * len(own) // max(cap, 1)])
    keep = np.sort(keep).astype(int)
    return {name: columns[name][keep] for name in sets}, y[keep], sha256(x.tobytes()).digest()


def load(path, study, parallel):
    """The feature sets, the labels and the manifest columns, a row for each recording or beat."""
    rows = []
    for source in study["data"]:
        manifest = path.parent / source["recordings"]
        channels = source.get("channels") or study.get("signal", {}).get("channels", [1])
        for row in csv.DictReader(manifest.open()):
            if all(row[k] in listed(v) for k, v in source.get("where", {}).items()):
                rows.append({"site": source.get("site"), **row, "path": manifest.parent / row["file"], "channels": channels})
    rows.sort(key=lambda r: (r["site"], r["subject"], r["file"]))
    sets = sorted({name for option in listed(study["features"]) for name in option.split("+")})
    if "window" in study.get("signal", {}):
        from segments import rows as cut  # here, so that the other studies do not wait for pandas
    else:
        cut = beat_rows if "beats" in study else emg_rows
    parts = parallel(delayed(cut)(r, study, sets) for r in rows)
    first = {}
    kept = [(r, p) for r, p in zip(rows, parts) if first.setdefault(p[2], r) is r and len(p[1])]
    counts = [len(p[1]) for _, p in kept]
    meta = {k: np.repeat([r.get(k, "") for r, _ in kept], counts) for k in {k for r in rows for k in r} - {"path", "channels"}}
    meta["subject"] = np.char.add(np.char.add(meta["site"], "/"), meta["subject"])
    columns = {n: np.vstack([p[0][n] for _, p in kept]) for n in sets}
    if "normalise" in study:
        group = np.unique([meta[k] for k in listed(study["normalise"])], axis=1, return_inverse=True)[1]
        for table, g in itertools.product(columns.values(), np.unique(group)):
            table[group == g] = StandardScaler().fit_transform(table[group == g])
    return columns, np.concatenate([p[1] for _, p in kept]), meta


def cluster_templates(rows, y, size, by_correlation, seed):
    templates, labels = [], []
    for c in np.unique(y):
        own = rows[y == c]
        centres = KMeans(-(-len(own) // size), n_init=1, random_state=seed).fit(own).cluster_centers_
        for _ in range(20 * by_correlation):
            owner = (own @ ecg.unit(centres).T).argmax(axis=1)
            centres = np.array([own[owner == j].mean(axis=0) if (owner == j).any() else m for j, m in enumerate(centres)])
        templates += list(centres)
        labels += [c] * len(centres)
    return ecg.unit(np.array(templates)), np.array(labels)


def scores(trial, train, y, test, names, seed):
    """Fits one grid point; returns a score for each test row and class."""
    warnings.simplefilter("ignore")
    model, p, out = trial["model"], trial["parameters"], np.zeros((len(test), len(names)))
    if model == "templates":
        templates, labels = {
            "mean": lambda: ecg.mean_templates(train, y),
            "all": lambda: (train, y),
            "corrective": lambda: ecg.corrective_templates(train, y, p["iterations"]),
            "stride": lambda: ecg.stride_templates(train, y, p["cluster_size"]),
            "kmeans": lambda: cluster_templates(train, y, p["cluster_size"], False, seed),
            "correlation": lambda: cluster_templates(train, y, p["cluster_size"], True, seed),
        }[p["method"]]()
        for c in np.unique(labels):
            out[:, c] = (1 + (test @ templates[labels == c].T).max(axis=1)) / 2
        return out
    if model not in ("forest", "bagging"):
        scaler = StandardScaler().fit(train)
        train, test = scaler.transform(train), scaler.transform(test)
    if model == "pnn":
        d = cdist(test, train, "sqeuclidean")
        out = np.exp2(-(d - d.min(axis=1, keepdims=True)) / p["spread"] ** 2) @ np.eye(len(names))[y]
        return out / out.sum(axis=1, keepdims=True)
    weights = "balanced" if p.get("weights") == "balanced" else None
    if isinstance(p.get("weights"), dict):
        weights = {c: p["weights"].get(name, 1) for c, name in enumerate(names)}
    if model == "svm":
        fitted = SVC(C=p.get("c", 1), gamma=p.get("gamma", 1) / train.shape[1], class_weight=weights).fit(train, y)
        margins = fitted.decision_function(test)
        out[:, fitted.classes_] = margins if margins.ndim == 2 else np.c_[-margins, margins]
        return out
    present = len(np.unique(y))
    fitted = {
        "forest": lambda: ensemble.RandomForestClassifier(
            p["trees"], min_samples_leaf=p.get("min_leaf", 1), class_weight=weights, random_state=seed
        ),
        "bagging": lambda: ensemble.RandomForestClassifier(p["trees"], max_features=None, random_state=seed),
        "lda": lambda: LinearDiscriminantAnalysis("lsqr", p.get("shrinkage", 0.001), weights and np.full(present, 1 / present)),
        "knn": lambda: KNeighborsClassifier(p["k"], weights="distance"),
        "mlp": lambda: MLPClassifier(
            p["hidden"], solver="sgd", alpha=0, batch_size=32, learning_rate_init=0.01, nesterovs_momentum=False,
            max_iter=200, n_iter_no_change=200, random_state=seed,
        ),
    }[model]().fit(train, y)
    out[:, fitted.classes_] = fitted.predict_proba(test)
    return out


def outer_folds(split, y, meta):
    if "per" in split:
        for name in np.unique(meta[split["per"]]):
            own = np.flatnonzero(meta[split["per"]] == name)
            rest = {k: v for k, v in split.items() if k != "per"}
            yield from ((own[a], own[b]) for a, b in outer_folds(rest, y[own], {k: v[own] for k, v in meta.items()}))
    elif "within" in split:
        for name in np.unique(meta["file"]):
            own = [np.flatnonzero((meta["file"] == name) & (y == c)) for c in np.unique(y)]
            cuts = (slice(split["train"]), slice(split["train"], split["train"] + split["test"]))
            yield tuple(np.sort(np.concatenate([i[cut] for i in own])) for cut in cuts)
    elif "folds" in split:
        yield from StratifiedGroupKFold(split["folds"]).split(y, y, meta[split["by"]])
    else:
        column = meta[split["by"]]
        for held in [split["test"]] if "test" in split else np.unique(column):
            yield np.flatnonzero(~np.isin(column, held)), np.flatnonzero(np.isin(column, held))


def score(y, s, classes):
    guess = s.argmax(axis=1)
    present = [c for c in range(classes) if 0 < (y == c).sum() < len(y)]
    return {
        "confusion": metrics.confusion_matrix(y, guess, labels=range(classes)).tolist(),
        "accuracy": metrics.accuracy_score(y, guess),
        "balanced_accuracy": metrics.balanced_accuracy_score(y, guess),
        "macro_f1": metrics.f1_score(y, guess, average="macro"),
        "auc": np.mean([metrics.roc_auc_score(y == c, s[:, c]) for c in present]) if present else None,
    }


def run_task(study, names, columns, labels, meta, parallel, seed):
    keep = np.isin(labels, names)
    y = np.array([names.index(label) for label in labels[keep]])
    meta = {k: v[keep] for k, v in meta.items()}
    tables = {f: np.hstack([columns[n][keep] for n in f.split("+")]) for f in listed(study["features"])}
    trials = [
        {"model": model, "features": f, "parameters": dict(zip(grid, point))}
        for f in tables
        for entry in study["models"]
        for model, grid in entry.items()
        for point in itertools.product(*map(listed, grid.values()))
    ]

    def sweep(folds):
        done = parallel(
            delayed(scores)(t, tables[t["features"]][a], y[a], tables[t["features"]][b], names, seed)
            for t in trials
            for a, b in folds
        )
        return [done[i : i + len(folds)] for i in range(0, len(done), len(folds))]

    folds = list(outer_folds(study["split"], y, meta))
    tested = np.concatenate([b for _, b in folds])

    def summary(per_fold):
        s, site = np.vstack(per_fold), meta["site"][tested]
        sites = {n: score(y[tested][site == n], s[site == n], len(names)) for n in np.unique(site)}
        return {"pooled": score(y[tested], s, len(names)), "sites": sites}

    outer = sweep(folds)
    task = {"classes": names, "trials": [{**t, **summary(s)} for t, s in zip(trials, outer)]}
    if study.get("select") != "none":
        chosen = []
        for i, (a, _) in enumerate(folds):
            splitter = StratifiedKFold(4) if "within" in study["split"] else StratifiedGroupKFold(4)
            inner = [(a[p], a[q]) for p, q in splitter.split(a, y[a], meta["subject"][a])]
            truth = np.concatenate([y[q] for _, q in inner])
            merit = [metrics.balanced_accuracy_score(truth, np.vstack(s).argmax(axis=1)) for s in sweep(inner)]
            chosen.append(outer[int(np.argmax(merit))][i])
        task["selected"] = summary(chosen)
    return task


def run_tasks(path, study, parallel, seed):
    columns, labels, meta = load(path, study, parallel)
    names = list(map(str, study.get("classes") or sorted(set(labels))))
    tasks = [names] + [list(p) for p in itertools.combinations(names, 2) if study.get("pairwise")]
    return [run_task(study, t, columns, labels, meta, parallel, seed) for t in tasks]


def run(path, jobs=2, seed=1):
    warnings.simplefilter("ignore")
    study = yaml.safe_load(path.read_text())
    with Parallel(jobs) as parallel:
        if not isinstance(study.get("signal", {}).get("window"), list):
            return {"tasks": run_tasks(path, study, parallel, seed)}
        trials = []  # a sweep of windows: one task and `select: none`
        for window in study["signal"]["window"]:
            [task] = run_tasks(path, study | {"signal": study["signal"] | {"window": window}}, parallel, seed)
            trials += [{"signal": {"window": window}} | t for t in task["trials"]]
        return {"tasks": [task | {"trials": trials}]}


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("study", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print(json.dumps(run(args.study, args.jobs, args.seed)))
