"""Compares trackintel's stays with ours, on the same points.

Arguments: folders of `modetrail export --format trackintel`. A stay is matched if it shares some time, more than an
instant, with one of the other side. An unmatched stay is counted under the first cause that fits it.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import trackintel as ti

from trackintel_diary import find_staypoints, read_positionfixes

MIN_STAY = pd.Timedelta(minutes=5)
MAX_GAP = pd.Timedelta(minutes=15)
WALKING_MPS = 1.4


def is_matched(stays: pd.DataFrame, others: pd.DataFrame) -> pd.Series:
    matched = pd.Series(False, index=stays.index)
    for user, own in stays.groupby("user_id"):
        theirs = others[others.user_id == user].sort_values("started_at")
        begun = theirs.started_at.searchsorted(own.finished_at, side="left")
        ended = theirs.finished_at.searchsorted(own.started_at, side="right")
        matched[own.index] = begun > ended
    return matched


def with_facts(stays: pd.DataFrame, fixes: pd.DataFrame, stay_of_fix: pd.Series) -> pd.DataFrame:
    by_stay = fixes.groupby(stay_of_fix)
    return pd.DataFrame(stays).assign(
        seen=by_stay.tracked_at.max() - by_stay.tracked_at.min(),
        outliers=by_stay.outlier.sum(),
        gaps=by_stay.is_before_gap.sum(),
        ends_at_gap=by_stay.is_before_gap.last(),
        leaving_mps=by_stay.next_mps.last(),
    )


def report(title: str, stays: pd.DataFrame, others: pd.DataFrame, causes: dict[str, pd.Series]) -> None:
    matched = is_matched(stays, others)
    print(f"  {title}: {matched.sum()} of {len(stays)} matched, {matched.mean():.1%}")
    cause = pd.Series(np.select(list(causes.values()), list(causes), "other"), index=stays.index)
    for name, count in cause[~matched].value_counts().items():
        print(f"    {count:6} {name}")


def compare(folder: Path, their_fixes: pd.DataFrame, their_stays: pd.DataFrame) -> None:
    fixes = pd.read_csv(folder / "positionfixes.csv", index_col="id", usecols=["id", "staypoint_id", "outlier"])
    fixes["tracked_at"] = their_fixes.tracked_at
    interval = -their_fixes.groupby("user_id").tracked_at.diff(-1)
    lon, lat = their_fixes.geometry.x.to_numpy(), their_fixes.geometry.y.to_numpy()
    fixes["is_before_gap"] = interval > MAX_GAP
    fixes["next_mps"] = ti.geogr.point_haversine_dist(lon, lat, np.roll(lon, -1), np.roll(lat, -1)) / interval.dt.total_seconds()
    ours = with_facts(ti.read_staypoints_csv(folder / "staypoints.csv", index_col="id"), fixes, fixes.staypoint_id)
    theirs = with_facts(their_stays, fixes, their_fixes.staypoint_id)

    is_short, is_moving = theirs.seen < MIN_STAY, theirs.leaving_mps > WALKING_MPS

    print(f"\n{folder.name}: {len(fixes)} points of {their_fixes.user_id.nunique()} participants")
    report("trackintel's stays", theirs, ours, {
        "hold a fix that we flag as an outlier": theirs.outliers > 0,
        "need the time after their last fix, in which the track moved faster than a walk": is_short & is_moving,
        "need the time after their last fix, and are too short once the walk to the next is taken off": is_short,
    })
    report("our stays", ours, theirs, {
        "go on through a gap": ours.gaps > ours.ends_at_gap,
        "end at a gap, where trackintel drops its window": ours.ends_at_gap,
        "hold a fix that we flag as an outlier": ours.outliers > 0,
    })


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    folders = [Path(name) for name in sys.argv[1:]]
    found = find_staypoints(read_positionfixes(folders[0] / "positionfixes.csv"), 1)
    for each in folders:
        compare(each, *found)
