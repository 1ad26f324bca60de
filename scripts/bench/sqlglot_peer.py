"""Translates from Databricks to DuckDB with sqlglot.

With a file, it prints the translation. With two folders, it translates one into the other, and
writes the CPU time of the whole process to its fourth stream. With no argument, it reads a JSON list
of queries from each line, and prints the milliseconds that they took.
"""

import os
import sys
import time

import sqlglot


def translate(sql):
    return ";\n".join(sqlglot.transpile(sql, read="databricks", write="duckdb"))


def translate_file(path):
    with open(path, encoding="utf-8") as file:
        return translate(file.read())


def translate_folder(source, target):
    os.makedirs(target, exist_ok=True)
    for name in os.listdir(source):
        with open(os.path.join(target, name), "w", encoding="utf-8") as file:
            file.write(translate_file(os.path.join(source, name)))


def serve():
    # Imported here, so that it does not count towards a cold start.
    import json

    for line in sys.stdin:
        queries = json.loads(line)
        start = time.perf_counter()
        for query in queries:
            translate(query)
        print((time.perf_counter() - start) * 1000, flush=True)


if len(sys.argv) == 1:
    serve()
elif len(sys.argv) == 2:
    print(translate_file(sys.argv[1]))
else:
    translate_folder(*sys.argv[1:])
    os.write(3, b'{"cpuMs": %f}' % (time.process_time() * 1000))
