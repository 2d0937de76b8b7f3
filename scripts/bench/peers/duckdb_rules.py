"""The rule method in DuckDB, on all cores.

run CSV OUT                  from CSV to the cleaned CSV
load CSV DATABASE            store the five needed columns, in order of participant and time
analyse DATABASE MAX_SPEED   store the classified table, from the stored points
"""

import sys

import duckdb

SENSOR_COLUMNS = {
    "nid": "INTEGER", "timestamp": "BIGINT", "lat": "DOUBLE", "lon": "DOUBLE", "steps": "INTEGER",
    **dict.fromkeys(
        "hum irtemp light noise press temp mode cmode acc ts_week ts_weekday period week_day id_week_day".split(),
        "VARCHAR",
    ),
}


def centimetres(lat1: str, lon1: str, lat2: str, lon2: str) -> str:
    """Haversine between positions in radians, as whole centimetres."""
    a = f"pow(sin(({lat2} - {lat1}) / 2), 2) + cos({lat1}) * cos({lat2}) * pow(sin(({lon2} - {lon1}) / 2), 2)"
    return f"round(6367000 * (2 * asin(sqrt({a}))) * 100)::BIGINT"


def classified(points: str, max_speed: float) -> str:
    """Speeds are whole hundredths: exact, and faster than decimals. Every window shares one sort order."""
    flip_single = """CASE WHEN time_step + next_step <= 300 AND mode <> lag(mode) OVER w AND mode <> lead(mode) OVER w
        THEN 1 - mode ELSE mode END AS mode"""
    window = "WINDOW w AS (PARTITION BY nid ORDER BY timestamp)"
    return f"""
    WITH positions AS (
        SELECT nid, timestamp, lat, lon, steps, radians(lat::FLOAT::DOUBLE) AS phi, radians(lon::FLOAT::DOUBLE) AS lam
        FROM {points}
    ), neighbours AS (
        SELECT nid, timestamp, lat, lon, phi, lam, (timestamp - lag(timestamp) OVER w)::INTEGER AS dt,
            steps - lag(steps) OVER w AS taken, lag(phi) OVER w AS phi0, lag(lam) OVER w AS lam0
        FROM positions {window}
    ), speeds AS (
        SELECT nid, timestamp, lat, lon, (timestamp - lag(timestamp) OVER w)::INTEGER AS time_step,
            (sign(taken) * ((200 * abs(taken)::BIGINT + dt) // (2 * dt)))::INTEGER AS ss,
            ((2 * {centimetres("phi0", "lam0", "phi", "lam")} + dt) // (2 * dt))::INTEGER AS sd
        FROM neighbours WHERE dt BETWEEN 20 AND 60 {window}
    ), modes AS (
        SELECT *, (CASE WHEN sd = 0 THEN 1 WHEN sd >= 400 THEN 0 WHEN ss <= 30 THEN (sd <= 100)::INTEGER
            ELSE (sd < 4 * ss)::INTEGER END)::TINYINT AS mode
        FROM speeds WHERE ss BETWEEN 0 AND 500 AND sd <= {round(100 * max_speed)}
    ), steps AS (
        SELECT *, lead(time_step) OVER w AS next_step FROM modes {window}
    ), pass1 AS (
        SELECT * REPLACE ({flip_single}) FROM steps {window}
    ), pass2 AS (
        SELECT * REPLACE ({flip_single}) FROM pass1 {window}
    ), pass3 AS (
        SELECT * REPLACE (CASE
            WHEN time_step + lag(time_step) OVER w <= 300 AND mode = lag(mode) OVER w AND mode <> lead(mode) OVER w
                AND mode <> lag(mode, 2) OVER w THEN 1 - mode
            WHEN time_step + next_step <= 300 AND mode = lead(mode) OVER w AND mode <> lag(mode) OVER w
                AND mode <> lead(mode, 2) OVER w THEN 1 - mode
            ELSE mode END AS mode)
        FROM pass2 {window}
    ), statics AS (
        SELECT nid, timestamp, radians(lat::FLOAT::DOUBLE) AS phi, radians(lon::FLOAT::DOUBLE) AS lam
        FROM modes WHERE ss = 0 AND sd = 0
    ), activities AS (
        SELECT nid, timestamp FROM statics {window}
        QUALIFY {centimetres("phi", "lam", "lead(phi) OVER w", "lead(lam) OVER w")} >= 30000
    )
    SELECT nid, timestamp, lat, lon, time_step, ss::DECIMAL(9, 0) * 0.01 AS speed_step,
        sd::DECIMAL(9, 0) * 0.01 AS speed_distance, mode, (activities.nid IS NOT NULL)::TINYINT AS activityPoint
    FROM pass3 LEFT JOIN activities USING (nid, timestamp)"""


def read_csv(path: str) -> str:
    return f"read_csv('{path}', header = true, auto_detect = false, columns = {SENSOR_COLUMNS})"


def main(task: str, source: str, target: str) -> None:
    if task == "run":
        cleaned = f"SELECT * FROM ({classified(read_csv(source), 55)}) WHERE mode = 0 OR activityPoint = 1"
        duckdb.execute(f"COPY ({cleaned} ORDER BY nid, timestamp) TO '{target}' (HEADER)")
    elif task == "load":
        points = f"SELECT nid, timestamp, lat, lon, steps FROM {read_csv(source)} ORDER BY nid, timestamp"
        duckdb.connect(target).execute(f"CREATE OR REPLACE TABLE points AS {points}").close()
    else:
        database = duckdb.connect(source)
        database.execute("SET preserve_insertion_order = false")
        database.execute(f"CREATE OR REPLACE TABLE classified AS {classified('points', float(target))}")
        print(*database.execute("SELECT count(*), sum(mode), sum(activityPoint) FROM classified").fetchone())
        database.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
