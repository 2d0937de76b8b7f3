"""The rule method in PySpark, locally on all cores: spark_rules.py CSV OUT_FOLDER

Unlike the published job it is given a schema, counts in whole hundredths, and shuffles and sorts only once.
Its output is left in several files, unordered between them.
"""

import os
import sys

from pyspark.sql import Column, DataFrame, SparkSession, Window
from pyspark.sql import functions as F

UNUSED = "hum irtemp light noise press temp mode cmode acc ts_week ts_weekday period week_day id_week_day"
SCHEMA = "nid INT, timestamp LONG, lat DOUBLE, lon DOUBLE, steps INT, " + ", ".join(f"{c} STRING" for c in UNUSED.split())


def at(column: str, offset: int) -> Column:
    """The value `offset` rows on in the same track."""
    return F.lead(column, offset).over(Window.partitionBy("nid").orderBy("timestamp"))


def centimetres(lat1: Column, lon1: Column, lat2: Column, lon2: Column) -> Column:
    phi1, lam1, phi2, lam2 = (F.radians(degrees.cast("float")) for degrees in (lat1, lon1, lat2, lon2))
    a = F.pow(F.sin((phi2 - phi1) / 2), 2) + F.cos(phi1) * F.cos(phi2) * F.pow(F.sin((lam2 - lam1) / 2), 2)
    return F.floor(6367000 * (2 * F.asin(F.sqrt(a))) * 100 + 0.5)


def with_speeds(points: DataFrame) -> DataFrame:
    neighbours = points.withColumns({
        "dt": F.col("timestamp") - at("timestamp", -1),
        "taken": F.col("steps") - at("steps", -1),
        "lat0": at("lat", -1),
        "lon0": at("lon", -1),
    }).where("dt BETWEEN 20 AND 60")
    distance = centimetres(F.col("lat0"), F.col("lon0"), F.col("lat"), F.col("lon"))
    return neighbours.withColumn("cm", distance).select(
        "nid", "timestamp", "lat", "lon",
        (F.col("timestamp") - at("timestamp", -1)).alias("time_step"),
        F.expr("int(sign(taken)) * ((200 * abs(taken) + dt) div (2 * dt)) AS ss"),
        F.expr("(2 * cm + dt) div (2 * dt) AS sd"),
    ).where("ss BETWEEN 0 AND 500 AND sd <= 5500")


def with_modes(speeds: DataFrame) -> DataFrame:
    mode = F.col("mode")
    next_static = "lead(IF(ss = 0 AND sd = 0, {}, NULL)) IGNORE NULLS OVER (PARTITION BY nid ORDER BY timestamp)"
    rows = speeds.withColumns({
        "mode": F.expr("CASE WHEN sd = 0 THEN 1 WHEN sd >= 400 THEN 0 WHEN ss <= 30 THEN int(sd <= 100) ELSE int(sd < 4 * ss) END"),
        "brief_ahead": F.col("time_step") + at("time_step", 1) <= 300,
        "brief_behind": F.col("time_step") + at("time_step", -1) <= 300,
        "lat1": F.expr(next_static.format("lat")),
        "lon1": F.expr(next_static.format("lon")),
    })
    single = F.col("brief_ahead") & (mode != at("mode", -1)) & (mode != at("mode", 1))
    second = F.col("brief_behind") & (mode == at("mode", -1)) & (mode != at("mode", 1)) & (mode != at("mode", -2))
    first = F.col("brief_ahead") & (mode == at("mode", 1)) & (mode != at("mode", -1)) & (mode != at("mode", 2))
    for flips in (single, single, second | first):
        rows = rows.withColumn("mode", F.when(flips, 1 - mode).otherwise(mode))
    is_far = centimetres(F.col("lat"), F.col("lon"), F.col("lat1"), F.col("lon1")) >= 30000
    return rows.withColumn("activityPoint", F.when(F.expr("ss = 0 AND sd = 0") & is_far, 1).otherwise(0))


def main(source: str, target: str) -> None:
    spark = SparkSession.builder.master("local[*]").config(map={
        "spark.driver.memory": "4g",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": 2 * os.cpu_count(),
        "spark.sql.ansi.enabled": "false",
    }).getOrCreate()
    points = spark.read.csv(source, schema=SCHEMA, header=True).select("nid", "timestamp", "lat", "lon", "steps")
    with_modes(with_speeds(points)).where("mode = 0 OR activityPoint = 1").selectExpr(
        "nid", "timestamp", "lat", "lon", "time_step", "ss / 100 AS speed_step", "sd / 100 AS speed_distance",
        "mode", "activityPoint",
    ).write.csv(target, header=True, mode="overwrite")
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
