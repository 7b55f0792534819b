"""Rows into Python, against pyoxigraph."""

import subprocess
import sys
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

from compare.engine import Failure, Worker
from compare.measure import median_time
from compare.report import number, table
from compare.settings import BENCH, note, package_graph, queries_of

WAYS = ("position", "name")
RUNS = 25
TIMEOUT = 30


@dataclass(frozen=True)
class Reading:
    ms: float
    rows: int
    characters: int


def install(work: Path) -> Path:
    """Build the package from this checkout, and return the folder that holds it."""
    note("building the Python package")
    folder = work / "python"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--upgrade", "--target", str(folder), str(BENCH.parent)], check=True)
    return folder


def read(worker: Worker, way: str, query: Path) -> Reading:
    totals: list[float] = []

    def once() -> float:
        ms, *totals[:] = worker.request(way, query, timeout=TIMEOUT)
        return ms

    ms = median_time(once, RUNS)
    return Reading(ms, *map(int, totals))


def measure(graph: Path, *arguments: str | Path) -> dict[tuple[str, str], Reading | Failure]:
    worker = Worker("", [sys.executable, BENCH / "peers" / "rows_worker.py", *arguments])
    readings: dict[tuple[str, str], Reading | Failure] = {}
    try:
        for query in queries_of("packages"):
            if not worker.process:
                worker.start()
                worker.load(graph)
            try:
                readings |= {(query.stem, way): read(worker, way, query) for way in WAYS}
            except Failure as failure:
                readings |= {(query.stem, way): failure for way in WAYS}
    finally:
        worker.stop()
    return readings


def report(graph: Path, folder: Path) -> str:
    ours, theirs = measure(graph, "wdsparql", folder), measure(graph, "pyoxigraph")
    lines: dict[str, list[str]] = {}
    ratios = []
    for (query, way), a in ours.items():
        b = theirs[query, way]
        if isinstance(a, Failure):
            raise RuntimeError(f"{query}: {a}")
        cells = [b.verdict, ""] if isinstance(b, Failure) else [number(b.ms), number(b.ms / a.ms)]
        if isinstance(b, Reading):
            if (a.rows, a.characters) != (b.rows, b.characters):
                raise RuntimeError(f"{query}: we read {a}, and pyoxigraph {b}")
            ratios.append(b.ms / a.ms)
        lines.setdefault(query, [query, f"{a.rows:,}"]).extend([number(a.ms), *cells])

    head = [title for way in WAYS for title in (f"by {way}: wdsparql", "pyoxigraph", "ratio")]
    return (
        "## Rows into Python\n\n"
        "Milliseconds on one thread, from the text of a query on the package graph to having read "
        f"the `value` of every cell's term in a Python loop, against pyoxigraph "
        f"{version('pyoxigraph')}. Both read as many rows and as many characters.\n\n"
        + table(["query", "rows", *head], lines.values())
        + f"\nWhere both finish, the speed-up has a geometric mean of "
        f"{number(geometric_mean(ratios))}× and is at least {number(min(ratios))}×.\n"
    )


def run(command: Path, work: Path, data: Path) -> str:
    return report(package_graph(work), install(work))
