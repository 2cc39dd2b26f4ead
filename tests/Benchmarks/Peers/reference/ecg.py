"""Beat shapes, rhythm features and shape templates of docs/methods.md in NumPy: the oracle."""

from pathlib import Path

import numpy as np

from emg import preprocess

# WFDB annotation codes that mark a beat, with their symbols.
BEATS = dict(zip([*range(1, 14), 25, 30, 34, 35, 38, 41], "NLRaVFJASEj/QB?enfr"))
AAMI = {"N": "NLRej", "S": "AaJS", "V": "VE", "F": "F"}


def read_record(header):
    """A two-lead, format 212 record: ({lead: mV}, rate, beat samples, beat symbols)."""
    header = Path(header)
    lines = [line.split() for line in header.read_text().splitlines() if line and line[0] != "#"]
    b = np.fromfile(header.with_suffix(".dat"), np.uint8).reshape(-1, 3).astype(np.int32)
    packed = (b[:, 0] | (b[:, 1] & 15) << 8, b[:, 2] | (b[:, 1] >> 4) << 8)
    leads = {}
    for fields, raw in zip(lines[1:], packed):
        leads[" ".join(fields[8:])] = ((raw ^ 2048) - 2048 - int(fields[4])) / (float(fields[2]) or 200)
    samples, symbols = zip(*((at, BEATS[code]) for at, code, _ in read_annotations(header.with_suffix(".atr")) if code in BEATS))
    return leads, float(lines[0][2].split("/")[0]), np.array(samples), np.array(symbols)


def read_annotations(path):
    """[sample, code, note] for each annotation."""
    words, found, at, i = np.fromfile(path, "<u2").tolist(), [], 0, 0
    while i < len(words) and words[i]:
        code, value = words[i] >> 10, words[i] & 1023
        i += 1
        if code == 59:
            at += ((words[i] << 16 | words[i + 1]) ^ 2**31) - 2**31
            i += 2
        elif code == 63:
            found[-1][2] = np.array(words[i : i + (value + 1) // 2], "<u2").tobytes().rstrip(b"\0").decode("latin1")
            i += (value + 1) // 2
        elif code < 59:
            at += value
            found.append([at, code, ""])
    return found


def beat_features(x, rate, samples, band=(0.5, 40.0), resample=256, before=64, after=64):
    """The three feature sets of the beats whose window fits, and the mask of those beats."""
    y, new_rate = preprocess(x, rate, band, resample=resample)
    at = np.floor(samples * new_rate / rate + 0.5).astype(int)
    fits = (at >= before) & (at + after <= len(y))
    windows = y[at[fits, None] + np.arange(-before, after)]
    windows = windows - windows.mean(axis=1, keepdims=True)
    shape = unit(windows)

    rr = np.diff(samples).astype(float)
    pre, post = np.r_[rr[0], rr], np.r_[rr, rr[-1]]
    local = running_median(pre)
    ratios = np.log(np.c_[pre / local, post / local, pre / rr.mean(), post / rr.mean(), post / pre])
    rhythm = np.c_[ratios, running_median(np.abs(np.log(pre / np.r_[pre[0], pre[:-1]])))][fits]

    on_time = (20 * pre >= 19 * local)[fits]
    typical = np.median(shape[on_time], axis=0)
    start, end = before - round(new_rate / 16), before + round(new_rate * 5 / 64)
    parts = (slice(None), slice(None, start), slice(start, end), slice(end, None))
    sizes = (np.linalg.norm(windows, axis=1), np.linalg.norm(np.diff(shape, axis=1), axis=1))
    contrast = np.column_stack(
        [correlation(shape[:, p], typical[p]) for p in parts] + [np.log(v / np.median(v[on_time])) for v in sizes]
    )
    return {"shape": shape, "rhythm": rhythm, "contrast": contrast}, fits


def running_median(v, reach=16):
    padded = np.pad(v, reach, constant_values=np.nan)
    return np.nanmedian(np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1), axis=1)


def correlation(rows, v):
    return unit(rows - rows.mean(axis=1, keepdims=True)) @ unit(v - v.mean())


def unit(v):
    return v / np.linalg.norm(v, axis=-1, keepdims=True)


def nearest(templates, labels, rows):
    return labels[(rows @ templates.T).argmax(axis=1)]


def mean_templates(rows, y):
    labels = np.unique(y)
    return unit(np.array([rows[y == c].mean(axis=0) for c in labels])), labels


def corrective_templates(rows, y, iterations):
    extra = np.zeros(len(y), bool)
    templates, labels = mean_templates(rows, y)
    for _ in range(iterations):
        wrong = (nearest(templates, labels, rows) != y) & ~extra
        if not wrong.any():
            break
        extra |= wrong
        main, main_labels = mean_templates(rows[~extra], y[~extra])
        templates, labels = np.vstack([main, rows[extra]]), np.concatenate([main_labels, y[extra]])
    return templates, labels


def stride_templates(rows, y, cluster_size):
    templates, labels = [], []
    for c in np.unique(y):
        own = rows[y == c]
        count = -(-len(own) // cluster_size)
        templates += [own[i::count].mean(axis=0) for i in range(count)]
        labels += [c] * count
    return unit(np.array(templates)), np.array(labels)
