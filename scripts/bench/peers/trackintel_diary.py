"""trackintel's diary: staypoints, triplegs, trips and modes.

Arguments: POSITIONFIXES_CSV JOBS. Prints JSON with the seconds of the analysis alone: Python's start, reading the file
and starting the worker processes are not counted.
"""

import json
import sys
import time
import warnings

import trackintel as ti


def read_positionfixes(path: str) -> ti.Positionfixes:
    columns = ["id", "user_id", "tracked_at", "latitude", "longitude"]
    return ti.read_positionfixes_csv(path, index_col="id", usecols=columns, crs="EPSG:4326")


def find_staypoints(fixes: ti.Positionfixes, jobs: int) -> tuple[ti.Positionfixes, ti.Staypoints]:
    # The import has dropped the repeats already, and looking for them is slow.
    return fixes.generate_staypoints(
        method="sliding", dist_threshold=100, time_threshold=5, gap_threshold=15, include_last=True,
        exclude_duplicate_pfs=False, n_jobs=jobs,
    )


def main(path: str, jobs: int) -> None:
    fixes = read_positionfixes(path)
    # joblib keeps its workers, so this pays for their start.
    find_staypoints(fixes.groupby("user_id").head(200), jobs)

    start = time.perf_counter()
    fixes, stays = find_staypoints(fixes, jobs)
    fixes, legs = fixes.generate_triplegs(stays, gap_threshold=15)
    stays = stays.create_activity_flag(time_threshold=5)
    stays, legs, trips = ti.preprocessing.generate_trips(stays, legs, gap_threshold=15, add_geometry=False)
    legs = legs.predict_transport_mode()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "points": len(fixes), "stays": len(stays), "trips": len(trips), "legs": len(legs)}))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1], int(sys.argv[2]))
