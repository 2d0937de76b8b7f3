"""The published motion recipes in NumPy and scikit-learn. Features take one user's samples of one activity."""

import time
from typing import Any, Callable

import numpy as np

WINDOW_MS = 5000
MAX_GAP_MS = 100
RUNNING_SAMPLES = 11

Columns = dict[str, np.ndarray]


def window_features(time_ms: np.ndarray, axes: np.ndarray) -> Columns:
    """`axes` has a row each for x, y and z. There is no loop over recordings or windows."""
    firsts = np.flatnonzero(np.r_[True, np.diff(time_ms) > MAX_GAP_MS])
    sizes = np.diff(firsts, append=len(time_ms))
    first_ms = time_ms[firsts]
    length_ms = (time_ms[firsts + sizes - 1] - first_ms) * sizes / np.maximum(sizes - 1, 1)
    numbers = np.floor((time_ms - np.repeat(first_ms, sizes)) / WINDOW_MS)
    is_start = np.r_[True, numbers[1:] != numbers[:-1]]
    is_start[firsts] = True
    starts = np.flatnonzero(is_start)
    counts = np.diff(starts, append=len(time_ms))
    is_whole = (numbers[starts] + 1) * WINDOW_MS <= length_ms[np.searchsorted(firsts, starts, "right") - 1]

    means = np.add.reduceat(axes, starts, axis=1) / counts
    deviations = np.abs(axes - np.repeat(means, counts, axis=1))
    distances = np.add.reduceat(deviations, starts, axis=1) / counts
    variances = np.add.reduceat(np.square(deviations, out=deviations), starts, axis=1) / np.maximum(counts - 1, 1)
    peaks = np.flatnonzero(axes[1] > np.repeat(0.9 * np.maximum.reduceat(axes[1], starts), counts))
    first_peaks = np.searchsorted(peaks, starts)
    peak_counts = np.diff(first_peaks, append=len(peaks))
    peak_ms = np.r_[time_ms[peaks], 0]
    peak_spans_ms = np.where(peak_counts > 1, peak_ms[first_peaks + peak_counts - 1] - peak_ms[first_peaks], 0)

    columns = {"start": time_ms[starts], "end": time_ms[starts + counts - 1], "samples": counts}
    for name, rows in ("mean", means), ("variance", variances), ("mean_abs_deviation", distances):
        columns |= {f"{name}_{axis}": row for axis, row in zip("xyz", rows)}
    columns["mean_resultant"] = np.add.reduceat(np.sqrt(np.einsum("ij,ij->j", axes, axes)), starts) / counts
    columns["mean_peak_interval_ms"] = peak_spans_ms / np.maximum(peak_counts - 1, 1)
    kept = np.flatnonzero(is_whole & (counts > 1))
    return {name: values[kept] for name, values in columns.items()}


KERNEL = np.full(RUNNING_SAMPLES, 1 / RUNNING_SAMPLES)
FIRST_FACTORS = RUNNING_SAMPLES / np.arange(1, RUNNING_SAMPLES)


def running_means(values: np.ndarray) -> np.ndarray:
    """NumPy has an unrolled loop for a kernel this short, which beats differences of cumulative sums."""
    means = np.convolve(values, KERNEL)[: len(values)]
    means[: RUNNING_SAMPLES - 1] *= FIRST_FACTORS[: len(values)]
    return means


def running_features(time_ms: np.ndarray, axes: np.ndarray, is_all: bool = True) -> Columns:
    """Without `is_all`, it leaves out the work that the forest does not need."""
    columns = {"time": time_ms}
    for axis, values in zip("xyz", axes):
        mean = running_means(values)
        deviation = np.abs(values - mean)
        variance = running_means(deviation * deviation)
        columns |= {axis: values, f"mean_{axis}": mean, f"abs_deviation_{axis}": deviation}
        columns |= {f"variance_{axis}": variance, f"std_{axis}": np.sqrt(variance)}
        if is_all:
            columns[f"mean_abs_deviation_{axis}"] = running_means(deviation)
    if is_all:
        columns["resultant"] = np.sqrt(np.einsum("ij,ij->j", axes, axes))
        columns["mean_resultant"] = running_means(columns["resultant"])
    return columns


def estimator_of(learner: dict, jobs: int) -> Any:
    """scikit-learn's trees have no bins. Of its logistic solvers, Newton's is the fastest with so few features."""
    from sklearn import ensemble, linear_model, pipeline, preprocessing, tree

    if learner["kind"] == "logistic":
        regression = linear_model.LogisticRegression(solver="newton-cholesky")
        return pipeline.make_pipeline(preprocessing.StandardScaler(), regression)
    if learner["kind"] == "tree":
        return tree.DecisionTreeClassifier(max_depth=learner["maxDepth"], random_state=0)
    return ensemble.RandomForestClassifier(learner["trees"], max_depth=learner["maxDepth"], n_jobs=jobs, random_state=0)


def timed(task: dict, work: Callable[[], Any]) -> tuple[list[float], Any]:
    seconds: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
        if len(seconds) >= task["rounds"] or sum(seconds) >= task["patience"]:
            return seconds, result
