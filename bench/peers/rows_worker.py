"""Time rows into Python with the package named by the first argument, in worker.c's protocol.

Further arguments are folders in which to look for it.
"""

import importlib
import sys
import time
from pathlib import Path
from typing import Any


def by_position(result: Any, _names: list[str]) -> tuple[int, int]:
    rows = characters = 0
    for row in result:
        rows += 1
        for term in row:
            if term is not None:
                characters += len(term.value)
    return rows, characters


def by_name(result: Any, names: list[str]) -> tuple[int, int]:
    rows = characters = 0
    for row in result:
        rows += 1
        for name in names:
            if (term := row[name]) is not None:
                characters += len(term.value)
    return rows, characters


def main(name: str, *folders: str) -> None:
    sys.path[:0] = folders
    package = importlib.import_module(name)
    ours = name == "wdsparql"
    print("ok 0", flush=True)
    for line in sys.stdin:
        verb, path = line.rstrip("\n").split("\t")
        if verb == "load":
            if ours:
                graph = package.Graph.load(path)
            else:
                graph = package.Store()
                graph.bulk_load(path=path)
            print("ok 0", flush=True)
            continue

        read = {"position": by_position, "name": by_name}[verb]
        text = Path(path).read_text()
        started = time.perf_counter()
        result = graph.query(text)
        totals = read(result, result.columns if ours else [v.value for v in result.variables])
        del result
        print("ok", (time.perf_counter() - started) * 1e3, *totals, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
