"""The rule method in DuckDB at its fastest: sorted once, then streamed, with a query on a thread for each core."""

import os
from concurrent.futures import ThreadPoolExecutor

from duckdb_common import CLEANED, GROUND_SPEED, MODE, RESULT, STEP_SPEED, Database, centimetres, load, main


def classified(points: str, max_speed: float) -> str:
    """`points` is in order of participant and time.

    DuckDB keeps that order through filters and through windows with an empty OVER (), which stream instead of
    sorting again. Each look at a neighbour must then check that it belongs to the same participant.
    """

    def at(column: str, offset: int) -> str:
        return f"{'lead' if offset > 0 else 'lag'}({column}, {abs(offset)}) OVER ()"

    flip_single = f"""CASE WHEN brief_ahead AND has_before AND mode <> {at("mode", -1)} AND mode <> {at("mode", 1)}
        THEN 1 - mode ELSE mode END AS mode"""
    return f"""
    WITH neighbours AS (
        SELECT nid, timestamp, lat, lon, (timestamp - {at("timestamp", -1)})::INTEGER AS dt,
            steps - {at("steps", -1)} AS taken, {at("lat", -1)} AS lat0, {at("lon", -1)} AS lon0,
            nid = {at("nid", -1)} AS has_before
        FROM {points}
    ), speeds AS (
        SELECT nid, timestamp, lat, lon,
            CASE WHEN nid = {at("nid", -1)} THEN (timestamp - {at("timestamp", -1)})::INTEGER END AS time_step,
            {STEP_SPEED} AS ss,
            {GROUND_SPEED} AS sd
        FROM neighbours WHERE has_before AND dt BETWEEN 20 AND 60
    ), modes AS NOT MATERIALIZED (
        SELECT *, {MODE} AS mode
        FROM speeds WHERE ss BETWEEN 0 AND 500 AND sd <= {round(100 * max_speed)}
    ), spans AS (
        SELECT *, nid = {at("nid", -1)} AS has_before,
            nid = {at("nid", 1)} AND time_step + {at("time_step", 1)} <= 300 AS brief_ahead
        FROM modes
    ), pass1 AS (
        SELECT * REPLACE ({flip_single}) FROM spans
    ), pass2 AS (
        SELECT * REPLACE ({flip_single}) FROM pass1
    ), pairs AS (
        SELECT *, brief_ahead AND has_before AND nid = {at("nid", 2)} AND mode = {at("mode", 1)}
            AND mode <> {at("mode", -1)} AND mode <> {at("mode", 2)} AS starts_pair
        FROM pass2
    ), pass3 AS (
        SELECT * REPLACE (CASE WHEN starts_pair OR {at("starts_pair", -1)} THEN 1 - mode ELSE mode END AS mode)
        FROM pairs
    ), statics AS (
        SELECT nid, timestamp, lat, lon, {at("nid", 1)} AS nid1, {at("lat", 1)} AS lat1, {at("lon", 1)} AS lon1
        FROM modes WHERE ss = 0 AND sd = 0
    ), activities AS (
        SELECT nid, timestamp FROM statics WHERE nid = nid1 AND {centimetres("lat", "lon", "lat1", "lon1")} >= 30000
    )
    {RESULT}"""


def store_classified(database: Database, max_speed: float, condition: str = "true") -> None:
    """Fills the table `classified` from `points`. A streaming window uses one core, so each gets a range of ids."""
    cores = os.cpu_count()
    low, high = database.execute("SELECT min(nid), max(nid) + 1 FROM points").fetchone()
    bounds = [low + (high - low) * part // cores for part in range(cores + 1)]

    def rows(first: int, end: int) -> str:
        return f"FROM ({classified(f'(FROM points WHERE nid >= {first} AND nid < {end})', max_speed)}) WHERE {condition}"

    database.execute(f"CREATE OR REPLACE TABLE classified AS {rows(0, 0)}")
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(lambda *ids: database.cursor().execute(f"INSERT INTO classified {rows(*ids)}"), bounds, bounds[1:]))


def cleaned_rows(database: Database, path: str) -> str:
    load(database, path)
    store_classified(database, 55, CLEANED)
    return "FROM classified"


if __name__ == "__main__":
    main(cleaned_rows, store_classified)
