"""Times a learner's fit alone, and scores it on other rows. The one argument is the task, as JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from motion_common import estimator_of, timed


def read_examples(task: dict, name: str) -> tuple[np.ndarray, np.ndarray]:
    folder = Path(task["folder"])
    rows = np.fromfile(folder / f"{name}-rows", np.float32).reshape(-1, task["features"])
    # Trees read a feature at a time, and are faster on columns.
    order = "C" if task["learner"]["kind"] == "logistic" else "F"
    return np.asarray(rows, order=order), np.fromfile(folder / f"{name}-labels", np.uint16)


def main(task: dict) -> None:
    rows, labels = read_examples(task, "train")
    estimator = estimator_of(task["learner"], task["jobs"])
    seconds, model = timed(task, lambda: estimator.fit(rows, labels))
    print(json.dumps({"seconds": seconds, "accuracy": model.score(*read_examples(task, "test"))}))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
