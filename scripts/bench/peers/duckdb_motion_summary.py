"""The summary of the four HHAR files in DuckDB, on all cores. It prints the table as CSV. Arguments:

files FOLDER            from the CSV files
load FOLDER DATABASE    store the samples
stored DATABASE         from the stored samples
"""

import csv
import sys

import duckdb

COLUMNS = {
    "Index": "BIGINT", "Arrival_Time": "BIGINT", "Creation_Time": "BIGINT",
    "x": "DOUBLE", "y": "DOUBLE", "z": "DOUBLE",
    "User": "VARCHAR", "Model": "VARCHAR", "Device": "VARCHAR", "gt": "VARCHAR",
}
DEVICE_TYPES = {"phone": "Phones", "watch": "Watch"}
SENSORS = ["accelerometer", "gyroscope"]
STATISTICS = {"mean": "avg", "sd": "stddev_samp", "max": "max", "min": "min"}
FILES = [f"{prefix}_{sensor}" for prefix in DEVICE_TYPES.values() for sensor in SENSORS]


def read_csv(folder: str, file: str) -> str:
    """The types are given, and DuckDB converts only the columns that a query uses."""
    return f"read_csv('{folder}/{file}.csv', header = true, auto_detect = false, columns = {COLUMNS})"


def groups(source: str, sensor: str) -> str:
    figures = ", ".join(
        f"{function}({axis}) AS {sensor}_{name}_{axis}" for name, function in STATISTICS.items() for axis in "xyz"
    )
    return f"""(SELECT "User" AS participant, Model AS device_model, gt AS label, count(*) AS {sensor}_samples, {figures}
        FROM {source} GROUP BY ALL)"""


def summary(sources: dict[str, str]) -> str:
    counts = ", ".join(f"coalesce({sensor}_samples, 0) AS {sensor}_samples" for sensor in SENSORS)
    joins = [
        f"SELECT '{device_type}' AS device_type, * REPLACE ({counts}) FROM "
        + " FULL JOIN ".join(groups(sources[f"{prefix}_{sensor}"], sensor) for sensor in SENSORS)
        + " USING (participant, device_model, label)"
        for device_type, prefix in DEVICE_TYPES.items()
    ]
    return " UNION ALL ".join(joins) + " ORDER BY participant, device_type, device_model, label"


def main(task: str, source: str, target: str = ":memory:") -> None:
    with duckdb.connect(source if task == "stored" else target, read_only=task == "stored") as database:
        database.execute("SET enable_progress_bar = false")
        if task == "load":
            for file in FILES:
                database.execute(f"CREATE OR REPLACE TABLE {file} AS FROM {read_csv(source, file)}")
            return
        database.execute("SET preserve_insertion_order = false")
        result = database.execute(summary({file: file if task == "stored" else read_csv(source, file) for file in FILES}))
        csv.writer(sys.stdout, lineterminator="\n").writerows([[name for name, *_ in result.description], *result.fetchall()])


if __name__ == "__main__":
    main(*sys.argv[1:])
