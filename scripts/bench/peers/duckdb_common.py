"""What both DuckDB peers share. Each takes these arguments:

run CSV OUT                  from CSV to the cleaned CSV
load CSV DATABASE            store the five needed columns, in order of participant and time
analyse DATABASE MAX_SPEED   store the classified table, from the stored points
"""

import sys
from typing import Callable

import duckdb

SENSOR_COLUMNS = {
    "nid": "INTEGER", "timestamp": "BIGINT", "lat": "DOUBLE", "lon": "DOUBLE", "steps": "INTEGER",
    **dict.fromkeys(
        "hum irtemp light noise press temp mode cmode acc ts_week ts_weekday period week_day id_week_day".split(),
        "VARCHAR",
    ),
}


CLEANED = "mode = 0 OR activityPoint = 1"

# In whole hundredths: exact, and faster than decimals.
STEP_SPEED = "(sign(taken) * ((200 * abs(taken)::BIGINT + dt) // (2 * dt)))::INTEGER"
MODE = """(CASE WHEN sd = 0 THEN 1 WHEN sd >= 400 THEN 0 WHEN ss <= 30 THEN (sd <= 100)::INTEGER
    ELSE (sd < 4 * ss)::INTEGER END)::TINYINT"""
RESULT = """SELECT nid, timestamp, lat, lon, time_step, ss::DECIMAL(9, 0) * 0.01 AS speed_step,
    sd::DECIMAL(9, 0) * 0.01 AS speed_distance, mode, (activities.nid IS NOT NULL)::TINYINT AS activityPoint
    FROM pass3 LEFT JOIN activities USING (nid, timestamp)"""

Database = duckdb.DuckDBPyConnection


def centimetres(*degrees: str) -> str:
    """Haversine between two positions, as whole centimetres."""
    phi1, lam1, phi2, lam2 = (f"radians({value}::FLOAT::DOUBLE)" for value in degrees)
    a = f"pow(sin(({phi2} - {phi1}) / 2), 2) + cos({phi1}) * cos({phi2}) * pow(sin(({lam2} - {lam1}) / 2), 2)"
    is_still = f"{degrees[0]} = {degrees[2]} AND {degrees[1]} = {degrees[3]}"
    return f"CASE WHEN {is_still} THEN 0 ELSE round(6367000 * (2 * asin(sqrt({a}))) * 100)::BIGINT END"


GROUND_SPEED = f"""((2 * {centimetres("lat0", "lon0", "lat", "lon")} + dt) // (2 * dt))::INTEGER"""


def read_csv(path: str) -> str:
    rows = f"read_csv('{path}', header = true, auto_detect = false, columns = {SENSOR_COLUMNS})"
    return f"(SELECT nid, timestamp, lat, lon, steps FROM {rows})"


def load(database: Database, path: str) -> None:
    database.execute(f"CREATE OR REPLACE TABLE points AS FROM {read_csv(path)} ORDER BY nid, timestamp")


def main(cleaned_rows: Callable[[Database, str], str], store_classified: Callable[[Database, float], None]) -> None:
    task, source, target = sys.argv[1:]
    with duckdb.connect({"run": ":memory:", "load": target, "analyse": source}[task]) as database:
        if task == "run":
            database.execute(f"COPY ({cleaned_rows(database, source)} ORDER BY nid, timestamp) TO '{target}' (HEADER)")
        elif task == "load":
            load(database, source)
        else:
            store_classified(database, float(target))
            print(*database.execute("SELECT count(*), sum(mode), sum(activityPoint) FROM classified").fetchone())
