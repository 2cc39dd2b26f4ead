"""The EMG features of docs/methods.md in NumPy and SciPy: the oracle, and the speed baseline.

    /usr/bin/python3 emg.py FILE RATE      # FILE holds one sample a line; prints JSON
"""

import json
import sys
from fractions import Fraction

import numpy as np
from scipy import signal, stats

FRAME = 256


def preprocess(x, rate, band=(10.0, 500.0), notch=None, resample=None):
    """Returns the filtered, resampled signal and its rate."""
    x = np.asarray(x, dtype=float)
    if band:
        low, high = band
        if high < rate / 2:
            sos = signal.butter(4, [low, high], "bandpass", fs=rate, output="sos")
        else:
            sos = signal.butter(4, low, "highpass", fs=rate, output="sos")
        x = signal.sosfiltfilt(sos, x)
    if notch:
        x = signal.sosfiltfilt(signal.tf2sos(*signal.iirnotch(notch, 30, fs=rate)), x)
    if resample and resample != rate:
        ratio = Fraction(resample / rate).limit_denominator(10_000)
        x, rate = signal.resample_poly(x, ratio.numerator, ratio.denominator), resample
    return x, rate


def sodp(x, _rate):
    n = len(x)
    d = np.diff(x)
    d /= np.abs(d).max()
    px, py = d[:-1], d[1:]
    r = np.sqrt(px * px + py * py)
    quadrants = [(px > 0) & (py > 0), (px < 0) & (py > 0), (px < 0) & (py < 0), (px > 0) & (py < 0)]
    out = {f"q{q}": 100 * np.count_nonzero(m) / n for q, m in enumerate(quadrants, 1)}
    for radius in (25, 50, 75, 100):
        inside = r < radius / 100
        out[f"ctm{radius}"] = 100 * np.count_nonzero(inside) / n
        for q, m in enumerate(quadrants, 1):
            out[f"ctm{radius}_q{q}"] = 100 * np.count_nonzero(inside & m) / n
    across, along = (px - py) / np.sqrt(2), (px + py) / np.sqrt(2)
    out["std1"], out["std2"] = across.std(ddof=1), along.std(ddof=1)
    out["area"] = np.pi * out["std1"] * out["std2"]
    out["sshd"] = np.abs(across).sum() / n
    dots, lengths = px[:-1] * px[1:] + py[:-1] * py[1:], r[:-1] + r[1:]
    out["sav"] = np.divide(dots, lengths, out=np.zeros_like(dots), where=lengths > 0).sum() / n
    cross = (px[1:-1] - px[:-2]) * (py[2:] - py[:-2]) - (px[2:] - px[:-2]) * (py[1:-1] - py[:-2])
    out["sta"] = np.abs(cross).sum() / 2 / n
    out["scc"] = np.sqrt((px[3:] - px[:-3]) ** 2 + (py[3:] - py[:-3]) ** 2).sum() / 3 / n
    return out


def spectrogram(x):
    """Power, one row a frame: periodic Hann, half overlap, bins 0..FRAME/2, none doubled."""
    frames = np.lib.stride_tricks.sliding_window_view(x, FRAME)[:: FRAME // 2]
    spectra = np.fft.rfft(frames * signal.get_window("hann", FRAME))
    return spectra.real**2 + spectra.imag**2


def entropy(x, rate):
    scales = sorted({max(1, int(rate * 10 ** (k / 10 - 2) + 0.5)) for k in range(21)})
    plateau = []
    for tau in scales:
        points = len(x) // tau
        if points >= 10:
            coarse = x[: points * tau].reshape(points, tau).mean(axis=1)
            plateau.append(stats.entropy(np.histogram(coarse, 100)[0]))
    power = spectrogram(x)
    limit = np.log(power.shape[1])
    instant = stats.entropy(power[power.sum(axis=1) > 0], axis=1) / limit
    out = {"spectral": stats.entropy(power.sum(axis=0)) / limit}
    for name, series in (("shannon", plateau), ("spectral", instant)):
        out[f"{name}_mean"], out[f"{name}_median"] = np.mean(series), np.median(series)
        out[f"{name}_max"] = np.max(series)
    return out


def half_waves(z, rate):
    """Peak amplitudes and durations (ms) of the complete half-waves of z."""
    positive = z > 0
    last = np.flatnonzero(positive[1:] != positive[:-1])
    crossings = last + z[last] / (z[last] - z[last + 1])
    return np.maximum.reduceat(np.abs(z), last + 1)[:-1], np.diff(crossings) * 1000 / rate


def deviation(values, density):
    counts, edges = np.histogram(values, 20)
    expected = len(values) * (edges[1] - edges[0]) * density((edges[:-1] + edges[1:]) / 2)
    return 100 * ((counts - expected) ** 2).sum() / (expected**2).sum()


def geometry(x, rate):
    z = x - x.mean()
    z /= z.max()
    counts, edges = np.histogram(z, 20)
    top = counts.argmax()
    mode = (edges[top] + edges[top + 1]) / 2
    amplitudes, durations = half_waves(z, rate)
    out = {
        "range": edges[-1] - edges[0],
        "mode": mode,
        "amo": counts[top],
        "amo_percent": 100 * counts[top] / len(z),
        "triangular_index": len(z) / counts[top],
        "slope": (mode - edges[0]) / (edges[-1] - mode),
        "normal_deviation": deviation(z, lambda c: stats.norm.pdf(c, 0, z.std(ddof=1))),
        "exponential_deviation": deviation(durations, lambda c: stats.expon.pdf(c, scale=durations.mean())),
    }
    for name, v in (("amplitude", amplitudes), ("duration", durations)):
        out[f"{name}_mean"], out[f"{name}_sd"] = v.mean(), v.std(ddof=1)
        out[f"{name}_skewness"], out[f"{name}_kurtosis"] = stats.skew(v), stats.kurtosis(v)
    return out


def classic(x, rate):
    seconds, d = len(x) / rate, np.diff(x)
    power = spectrogram(x)
    hertz = np.arange(power.shape[1]) * rate / FRAME
    live = np.flatnonzero(power.sum(axis=1) > 0)

    def median_frequency(p):
        running = p.cumsum(axis=-1)
        return hertz[(running >= running[..., -1:] / 2).argmax(axis=-1)]

    total = power.sum(axis=0)
    mobility = d.std() / x.std()
    return {
        "rms": np.sqrt(np.mean(x * x)),
        "mav": np.abs(x).mean(),
        "waveform_length": np.abs(d).sum() / seconds,
        "zero_crossings": np.count_nonzero(x[1:] * x[:-1] < 0) / seconds,
        "slope_changes": np.count_nonzero(d[1:] * d[:-1] < 0) / seconds,
        "mobility": mobility,
        "complexity": np.diff(d).std() / d.std() / mobility,
        "mean_frequency": (hertz * total).sum() / total.sum(),
        "median_frequency": median_frequency(total),
        "median_frequency_slope": np.polyfit(live * (FRAME / 2) / rate, median_frequency(power[live]), 1)[0],
    }


SETS = {"sodp": sodp, "entropy": entropy, "geometry": geometry, "classic": classic}


def features(x, rate, sets=tuple(SETS)):
    return {f"{s}.{name}": float(v) for s in sets for name, v in SETS[s](x, rate).items()}


if __name__ == "__main__":
    print(json.dumps(features(*preprocess(np.loadtxt(sys.argv[1]), float(sys.argv[2]))), indent=1))
