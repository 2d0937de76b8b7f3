"""Times a recipe's features alone, and writes them to a file a column. The one argument is the task, as JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from motion_common import running_features, timed, window_features


def main(task: dict) -> None:
    folder = Path(task["folder"])
    ends = 4 * np.cumsum(task["sizes"])
    groups = [part.reshape(4, -1) for part in np.split(np.fromfile(folder / "samples"), ends[:-1])]
    features_of = {"window": window_features, "running": running_features}[task["recipe"]]
    seconds, _ = timed(task, lambda: [len(features_of(group[0], group[1:])) for group in groups])
    tables = [features_of(group[0], group[1:]) for group in groups]
    for name in tables[0]:
        np.concatenate([table[name] for table in tables], dtype=np.float64).tofile(folder / f"feature-{name}")
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
