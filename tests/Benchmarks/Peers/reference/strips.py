"""The ECG strip sets of docs/methods.md in NumPy: the oracle.

Each set takes a row's prepared samples, their rate, and its beats as positions among those samples.
"""

import numpy as np
from scipy import stats

from ecg import correlation

HRV = "mean median min max sdnn cv rmssd nrmssd pnn50 pnn20 mad_diff mad_rr lag1 cosen shannon turning short long min_rel max_rel".split()
MORPHOLOGY = "kurtosis rms coverage corr_median corr_p10 corr_low p_corr p_size qrs_size qrs_width residual".split()


def hrv(_x, rate, beats):
    """Intervals stay in whole samples wherever they are compared, so that no tie depends on rounding."""
    rr = np.diff(beats)
    if len(rr) < 4:
        return np.full(len(HRV), -1.0)
    d, mean, median = np.diff(rr), rr.mean(), np.median(rr)
    rmssd, z = np.sqrt(np.mean(d * d)), rr - mean
    near = 100 * np.abs(rr[:, None] - rr) <= 3 * rate
    ones, twos = ((m.sum() - len(m)) / 2 for m in (near[:-1, :-1], near[:-1, :-1] & near[1:, 1:]))
    bins = np.minimum(16 * (rr - rr.min()) // max(np.ptp(rr), 1), 15)
    return np.array([
        mean / rate, median / rate, rr.min() / rate, rr.max() / rate, rr.std() / rate, rr.std() / mean, rmssd / rate, rmssd / mean,
        np.mean(20 * np.abs(d) > rate), np.mean(50 * np.abs(d) > rate),
        np.median(np.abs(d)) / median, np.median(np.abs(rr - median)) / median, z[1:] @ z[:-1] / (z @ z) if np.ptp(rr) else 0,
        np.log((ones + 0.5) / (twos + 0.5) * 0.06 * rate / mean), stats.entropy(np.bincount(bins)) / np.log(16),
        np.mean(d[1:] * d[:-1] < 0), np.mean(20 * rr < 17 * median), np.mean(20 * rr > 23 * median), rr.min() / median, rr.max() / median,
    ])


def morphology(x, rate, beats):
    before, after, half = (int(seconds * rate + 0.5) for seconds in (0.25, 0.4, 0.08))
    whole, inside = [stats.kurtosis(x), x.std()], beats[(beats >= before) & (beats + after <= len(x))]
    if len(beats) < 5 or len(inside) < 3:
        return np.array(whole + [-1.0] * 9)
    shapes = x[inside[:, None] + np.arange(-before, after)]
    shapes = shapes - shapes.mean(axis=1, keepdims=True)
    typical, p = np.median(shapes, axis=0), slice(before - half)
    alike, qrs = correlation(shapes, typical), typical[before - half : before + half]
    size, path = np.ptp(qrs), np.abs(np.diff(qrs)).cumsum()
    return np.array(whole + [
        (beats[-1] - beats[0]) / len(x), np.median(alike), np.percentile(alike, 10), np.mean(alike < 0.8),
        np.median(correlation(shapes[:, p], typical[p])), np.ptp(typical[p]) / size, size,
        np.diff(np.searchsorted(path / path[-1], [0.1, 0.9]))[0] / rate, np.median((shapes - typical).std(axis=1)) / size,
    ])


SETS = {"hrv": hrv, "morphology": morphology}
