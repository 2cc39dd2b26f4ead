"""The short-window EMG sets of docs/methods.md in NumPy: the oracle, and the speed baseline.

Each set takes all the windows at once, as an array of (row, channel, sample), and returns
a (row, channel) array for each feature; `covariance` and `level` look across channels.
"""

import numpy as np
from scipy import signal


def hudgins(w, _rate):
    d = np.diff(w)
    return {
        "mav": np.abs(w).mean(-1),
        "zc": (w[..., 1:] * w[..., :-1] < 0).sum(-1),
        "ssc": (d[..., 1:] * d[..., :-1] <= 0).sum(-1),
        "wl": np.abs(d).sum(-1),
    }


def amplitude(w, _rate):
    n, d = w.shape[-1], np.diff(w)
    roots = np.sqrt(np.abs(w))
    return {
        "rms": np.sqrt((w * w).mean(-1)),
        "iav": np.abs(w).sum(-1),
        "variance": w.var(-1),
        "dasdv": np.sqrt((d * d).mean(-1)),
        "l_scale": np.sort(w) @ (2 * np.arange(n) - n + 1) / (n * (n - 1)),
        "msr": np.hypot((roots * (w > 0)).mean(-1), (roots * (w < 0)).mean(-1)),
        "mfl": np.log10(np.abs(d).sum(-1)),
        "wamp": (np.abs(d) > 0.002).sum(-1),
    }


def ar(w, _rate):
    forward, backward = w[..., 1:], w[..., :-1]
    a = np.zeros((*w.shape[:-1], 5))
    a[..., 0] = 1
    for order in range(1, 5):
        k = (-2 * (forward * backward).sum(-1) / (forward**2 + backward**2).sum(-1))[..., None]
        a[..., : order + 1] = a[..., : order + 1] + k * a[..., order::-1]
        forward, backward = (forward + k * backward)[..., 1:], (backward + k * forward)[..., :-1]
    return {f"a{i}": a[..., i] for i in range(1, 5)}


def tdpsd(w, _rate):
    def descriptors(x):
        m, first = x.shape[-1] - 1, np.diff(x)
        second = np.diff(first)
        roots = np.sqrt((x * x).sum(-1)) / m, np.sqrt((first**2).sum(-1) / m), np.sqrt((second**2).sum(-1) / m)
        m0, m2, m4 = (10 * r**0.1 for r in roots)
        lengths = np.abs(first).sum(-1) / np.abs(second).sum(-1)
        values = m0, m0 - m2, m0 - m4, np.sqrt(np.abs((m0 - m2) * (m0 - m4))) / m0, m2 / np.sqrt(m0 * m4), np.sqrt(lengths)
        return np.log(np.abs(values))

    a, b = descriptors(w), descriptors(np.log(w * w + 2.0**-52))
    return dict(zip(("m0", "m2", "m4", "sparseness", "irregularity", "length_ratio"), -2 * a * b / (a * a + b * b)))


def spectrum(w, rate):
    n = w.shape[-1]
    size = 1 << (n - 1).bit_length()
    tapered = (w - w.mean(-1, keepdims=True)) * signal.get_window("hann", n)
    power, step = np.abs(np.fft.rfft(tapered, size)[..., 1:]) ** 2, rate / size
    hertz, share = step * np.arange(1, size // 2 + 1), power / power.sum(-1, keepdims=True)
    running = share.cumsum(-1)
    at = (running >= 0.5).argmax(-1)[..., None]
    beyond = (np.take_along_axis(running, at, -1) - 0.5) / np.take_along_axis(share, at, -1)
    return {
        "mean_frequency": share @ hertz,
        "median_frequency": (step * (at + 1.5 - beyond))[..., 0],
        "fatigue_index": np.log((share @ hertz**-1.0) / (share @ hertz**5)),
    }


def level(w, _rate):
    values = {"mav": np.abs(w).mean(-1), "wl": np.abs(np.diff(w)).mean(-1)}
    return {name: np.log(v + 0.01 * v.mean(1, keepdims=True)) for name, v in values.items()}


def covariance(w, _rate):
    """One column for each pair of channels, not one for each channel."""
    channels, centred = w.shape[1], w - w.mean(-1, keepdims=True)
    c = centred @ centred.transpose(0, 2, 1) / w.shape[-1]
    c = c + 1e-3 * np.trace(c, axis1=1, axis2=2)[:, None, None] / channels * np.eye(channels)
    values, vectors = np.linalg.eigh(c)
    logarithm = vectors * np.log(values)[:, None] @ vectors.transpose(0, 2, 1)
    return {f"{i + 1}_{j + 1}": logarithm[:, i, j, None] * (1 if i == j else np.sqrt(2)) for i, j in zip(*np.triu_indices(channels))}


SETS = {f.__name__: f for f in (hudgins, amplitude, ar, tdpsd, spectrum, level, covariance)}


def table(name, w, rate):
    """A row for each window: each channel's features in turn. What a flat channel leaves undefined is 0."""
    with np.errstate(all="ignore"):
        values = np.stack(list(SETS[name](w, rate).values()), axis=-1).astype(float)
    return np.nan_to_num(values, nan=0, posinf=0, neginf=0).reshape(len(w), -1)
