"""Runs one engine in the current folder, and answers queries until standard input closes.

Usage: python serve.py ENGINE SESSION_ZONE

Each line in or out is JSON. The first line out is {"version"}. A request is {"sql"}, with "mode"
for Flink and "zone" for Flink or Spark, and its reply is {"columns", "rows"} or {"error"}. Only
text travels as a JSON string: a struct is {"struct": [[name, value]]}, and a decimal, a time or a
large integer is {"spelled"}.
"""
import importlib
import json
import math
import os
import signal
import sys


def encode(value):
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, int) and abs(value) < 2**53:
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else {"spelled": json.dumps(value)}
    if isinstance(value, dict):
        return {"struct": [[name, encode(field)] for name, field in value.items()]}
    if isinstance(value, (list, tuple)):
        return [encode(item) for item in value]
    return {"spelled": str(value)}


def answer(query, request):
    try:
        columns, rows = query(**request)
    except Exception as error:
        return {"error": (str(error).strip() or repr(error)).splitlines()[0]}
    return {"columns": list(columns), "rows": [encode(list(row)) for row in rows]}


def main(name, zone):
    # The engines print to standard output, so replies get a descriptor of their own.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with importlib.import_module(f"{name}_engine").start(zone) as (version, query):
        print(json.dumps({"version": version}), file=replies, flush=True)
        for line in sys.stdin.buffer:
            print(json.dumps(answer(query, json.loads(line))), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
