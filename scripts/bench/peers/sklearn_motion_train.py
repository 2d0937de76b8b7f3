"""From CSV files to a saved model. The one argument is the task, as JSON. Prints the number of examples."""

import importlib.util
import json
import pickle
import sys

import numpy as np
import pandas as pd
from motion_common import estimator_of, running_features, window_features


def read_samples(paths: list[str]) -> pd.DataFrame:
    engine = "pyarrow" if importlib.util.find_spec("pyarrow") else "c"
    names = ["user", "activity", "time", "x", "y", "z"]
    return pd.concat([pd.read_csv(path, engine=engine).set_axis(names, axis=1) for path in paths], ignore_index=True)


def examples_of(preset: str, time_ms: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """A row for each feature."""
    if preset == "window":
        columns = window_features(time_ms, axes)
        names = [name for name in columns if name not in ("start", "end", "samples")]
    else:
        columns = running_features(time_ms, axes, is_all=False)
        names = [f"{statistic}_{axis}" for statistic in ("mean", "std") for axis in "xyz"]
    return np.array([columns[name] for name in names], np.float32)


def main(task: dict) -> None:
    samples = read_samples(task["inputs"])
    time_ms = samples["time"].to_numpy(np.float64)
    axes = np.ascontiguousarray(samples[["x", "y", "z"]].to_numpy().T)
    parts, labels, activities = [], [], {}
    for (_, activity), rows in samples.groupby(["user", "activity"], sort=False).indices.items():
        rows = rows[np.argsort(time_ms[rows], kind="stable")]
        parts.append(examples_of(task["preset"], time_ms[rows], axes.take(rows, axis=1)))
        labels.append(np.full(parts[-1].shape[1], activities.setdefault(activity, len(activities))))
    labels = np.concatenate(labels)
    kept = np.linspace(0, len(labels) - 1, min(len(labels), task["maxExamples"] or len(labels))).round().astype(np.intp)
    model = estimator_of(task["learner"], task["jobs"]).fit(np.hstack(parts).take(kept, axis=1).T, labels[kept])
    with open(task["model"], "wb") as file:
        pickle.dump((list(activities), model), file)
    print(len(kept))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
