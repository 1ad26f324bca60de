"""Apache Flink in batch or streaming mode, with a changelog folded into its final rows."""
from contextlib import contextmanager
from datetime import date, datetime

from pyflink.common import Configuration
from pyflink.java_gateway import get_gateway
from pyflink.table import EnvironmentSettings, TableEnvironment
from pyflink.version import __version__

SETTINGS = {
    "parallelism.default": "1",
    "table.local-time-zone": "UTC",
    "rest.address": "127.0.0.1",
    "rest.bind-address": "127.0.0.1",
    "rest.bind-port": "0",
    "jobmanager.bind-host": "127.0.0.1",
    "taskmanager.host": "127.0.0.1",
    "taskmanager.bind-host": "127.0.0.1",
}
# A query may start before the one before it has given its slot back.
SLOTS = 4
TIME_TYPES = {
    "java.time.LocalDateTime": datetime,
    "java.time.Instant": datetime,
    "java.time.LocalDate": date,
}


def configuration_with(settings):
    configuration = Configuration()
    for name, value in {**SETTINGS, **settings}.items():
        configuration.set_string(name, value)
    return configuration


@contextmanager
def cluster():
    """Yields its port. Left to itself, Flink spends two seconds on a new cluster for each query."""
    package = get_gateway().jvm.org.apache.flink.runtime.minicluster
    builder = package.MiniClusterConfiguration.Builder()
    builder.setConfiguration(configuration_with({})._j_configuration)
    running = package.MiniCluster(builder.setNumSlotsPerTaskManager(SLOTS).build())
    running.start()
    try:
        yield running.getRestAddress().get().getPort()
    finally:
        running.close()


def environment(mode, port):
    configuration = configuration_with(
        {"execution.runtime-mode": mode, "execution.target": "remote", "rest.port": str(port)}
    )
    settings = EnvironmentSettings.new_instance().with_configuration(configuration).build()
    # The Java object gives the values as Flink holds them, with no conversion by PyFlink.
    return TableEnvironment.create(settings)._j_tenv


def convert(value):
    if not hasattr(value, "getClass"):
        return value
    java_type = value.getClass().getName()
    if java_type.endswith(".Row"):
        return {name: convert(value.getField(name)) for name in value.getFieldNames(True)}
    if java_type in TIME_TYPES:
        return TIME_TYPES[java_type].fromisoformat(value.toString())
    if java_type.startswith("["):
        return [convert(item) for item in value]
    return value.toString()


def final_rows(changes):
    rows = []
    while changes.hasNext():
        change = changes.next()
        row = [convert(change.getField(at)) for at in range(change.getArity())]
        if change.getKind().shortString().startswith("-"):
            rows.remove(row)
        else:
            rows.append(row)
    return rows


def root_cause(error):
    """Flink wraps the telling message in a Java stack trace of several causes."""
    lines = str(error).splitlines()
    causes = [line for line in lines if line.startswith(("Caused by", ": ", "org."))]
    return causes[-1].removeprefix("Caused by").removeprefix(": ") if causes else str(error)


@contextmanager
def start(_zone):
    """Each query names its own zone, which is part of what a source query means."""
    with cluster() as port:
        environments = {mode: environment(mode, port) for mode in ("batch", "streaming")}

        def query(sql, mode, zone="UTC"):
            try:
                environments[mode].getConfig().set("table.local-time-zone", zone)
                result = environments[mode].executeSql(sql)
                return result.getResolvedSchema().getColumnNames(), final_rows(result.collect())
            except Exception as error:
                raise RuntimeError(root_cause(error)) from error

        yield __version__, query
