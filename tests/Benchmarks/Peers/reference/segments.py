"""Cuts a recording into labelled windows, as docs/methods.md says, and computes their features."""

from hashlib import sha256

import numpy as np
import pandas as pd

import ecg
import strips
import windows
from emg import preprocess


def read(row, events):
    """The signal as (channel, sample), its rate, its events as (first sample, end, label), and its beats."""
    path, beats, found = row["path"], None, None
    if path.suffix != ".hea":
        table = pd.read_csv(path, sep="\t") if "time" in path.read_text()[:4] else pd.read_csv(path, header=None, on_bad_lines="skip")
        table, rate = table.drop(columns="time", errors="ignore"), float(row["rate_hz"])
        if channel := events.get("channel"):
            marks = table.pop(channel if isinstance(channel, str) else channel - 1).to_numpy()
            edges = np.r_[0, np.flatnonzero(np.diff(marks)) + 1, len(marks)]
            found = [(a, b, f"{marks[a]:g}") for a, b in zip(edges, edges[1:])]
        x = table.to_numpy(float).T
    elif path.with_suffix(".atr").exists():
        leads, rate, beats, _ = ecg.read_record(path)
        x = np.array([leads[c] if isinstance(c, str) else list(leads.values())[c - 1] for c in row["channels"]])
        changes = [(at, note[1:]) for at, code, note in ecg.read_annotations(path.with_suffix(".atr")) if code == 28 and note[:1] == "("]
        if events:
            found = [(a, b, label) for (a, label), (b, _) in zip(changes, changes[1:] + [(x.shape[1], "")])]
    else:
        _, count, rate, _ = path.read_text().split("\n")[0].split()
        x, rate = np.fromfile(path.with_suffix(".dat"), "<i2").reshape(-1, int(count)).T.astype(float), float(rate)
    return x, rate, found or [(0, x.shape[1], row.get("label", ""))], beats


def rows(row, study, sets):
    s, events = study["signal"], study.get("events", {})
    raw, rate, found, beats = read(row, events)
    band = s.get("band", (0.5, 40) if set(sets) & set(strips.SETS) else (10, 500))
    x = preprocess(raw, rate, None if band == "none" else band, s.get("notch"))[0]
    size, step, trim = (round(v * rate) for v in (s["window"], s.get("step", s["window"]), events.get("trim", 0)))
    classes = study.get("classes") or {label: [label] for *_, label in found}
    classes = classes if isinstance(classes, dict) else {c: [c] for c in classes}
    class_of = {str(label): str(name) for name, group in classes.items() for label in group}
    cuts = [(at, class_of[label]) for a, b, label in found if label in class_of for at in range(a + trim, b - trim - size + 1, step)]
    starts = np.array([at for at, _ in cuts], int)
    w = np.lib.stride_tricks.sliding_window_view(x, size, axis=1)[:, starts].transpose(1, 0, 2)

    def table(name):
        if name in windows.SETS:
            return windows.table(name, w, rate)
        own = [beats[(beats >= at) & (beats < at + size)] - at for at in starts]
        return np.array([np.concatenate([strips.SETS[name](c, rate, b) for c in channels]) for channels, b in zip(w, own)])

    return {name: table(name) for name in sets} if cuts else {}, np.array([label for _, label in cuts]), sha256(raw.tobytes()).digest()
