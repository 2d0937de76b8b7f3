"""The rule method in DuckDB as one SQL query, with windows partitioned by participant, on all cores."""

from duckdb_common import CLEANED, GROUND_SPEED, MODE, RESULT, STEP_SPEED, Database, centimetres, main, read_csv


def classified(points: str, max_speed: float) -> str:
    flip_single = """CASE WHEN time_step + next_step <= 300 AND mode <> lag(mode) OVER w AND mode <> lead(mode) OVER w
        THEN 1 - mode ELSE mode END AS mode"""
    window = "WINDOW w AS (PARTITION BY nid ORDER BY timestamp)"
    return f"""
    WITH neighbours AS (
        SELECT nid, timestamp, lat, lon, (timestamp - lag(timestamp) OVER w)::INTEGER AS dt,
            steps - lag(steps) OVER w AS taken, lag(lat) OVER w AS lat0, lag(lon) OVER w AS lon0
        FROM {points} {window}
    ), speeds AS (
        SELECT nid, timestamp, lat, lon, (timestamp - lag(timestamp) OVER w)::INTEGER AS time_step,
            {STEP_SPEED} AS ss,
            {GROUND_SPEED} AS sd
        FROM neighbours WHERE dt BETWEEN 20 AND 60 {window}
    ), modes AS (
        SELECT *, {MODE} AS mode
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
        SELECT nid, timestamp, lat, lon, lead(lat) OVER w AS lat1, lead(lon) OVER w AS lon1
        FROM modes WHERE ss = 0 AND sd = 0 {window}
    ), activities AS (
        SELECT nid, timestamp FROM statics WHERE {centimetres("lat", "lon", "lat1", "lon1")} >= 30000
    )
    {RESULT}"""


def cleaned_rows(_: Database, path: str) -> str:
    return f"FROM ({classified(read_csv(path), 55)}) WHERE {CLEANED}"


def store_classified(database: Database, max_speed: float) -> None:
    database.execute("SET preserve_insertion_order = false")
    database.execute(f"CREATE OR REPLACE TABLE classified AS {classified('points', max_speed)}")


if __name__ == "__main__":
    main(cleaned_rows, store_classified)
