"""Apache Spark with ANSI mode on, as Databricks SQL runs by default."""
from contextlib import contextmanager

from pyspark.sql import Row, SparkSession

SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "OFF",
    # These make queries over a few rows quicker.
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
}


def convert(value):
    return value.asDict(recursive=True) if isinstance(value, Row) else value


@contextmanager
def start(_zone):
    """Each query names its own zone, which is part of what a source query means."""
    session = SparkSession.builder.master("local[1]").config(map=SETTINGS).getOrCreate()

    def query(sql, zone="UTC"):
        session.conf.set("spark.sql.session.timeZone", zone)
        frame = session.sql(sql)
        return frame.columns, [map(convert, row) for row in frame.collect()]

    try:
        yield session.version, query
    finally:
        session.stop()
