"""wdsparql check on the frontier families, and how its time grows."""

import json
import subprocess
import sys
import time
from pathlib import Path

from compare.report import number, table
from compare.settings import WORKLOADS

TIMEOUT = 5
METHODS = ("auto", "search", "pebble")

# The size and width at which each must take under a second, and whether the mapping is an answer.
FAMILIES = {
    "dominated": (16, 10, True),
    "folded": (16, 10, False),
    "chain": (40, 20, True),
    "ring": (10, 20, True),
}


def check(command: Path, folder: Path, method: str, member: bool) -> str:
    """Return the best time of three, loading included."""
    line = [str(command), "check", str(folder / "query.rq"), "--data", str(folder / "data.ttl")]
    line += ["--map=x=:a", "--map=y=:b", f"--method={method}", f"--timeout={TIMEOUT}"]
    times = []
    for _ in range(3):
        start = time.perf_counter()
        done = subprocess.run([*line, "--format=json"], capture_output=True)
        times.append(1000 * (time.perf_counter() - start))
        if done.returncode == 3:
            return f"over {TIMEOUT} s"
        if json.loads(done.stdout)["member"] is not member:
            raise RuntimeError(f"a wrong verdict by {method} on {folder}")
    return number(min(times))


def measure(command: Path, work: Path, family: str, size: int, width: int, flip: bool) -> list[str]:
    folder = work / "frontier"
    script = [sys.executable, WORKLOADS / "frontier.py", family, size, width, folder]
    subprocess.run(list(map(str, script)), check=True)
    prefix, *triples = (folder / "data.ttl").read_text().splitlines(keepends=True)
    if flip:
        last = [triple for triple in triples if ":b " in triple]
        others = [triple for triple in triples if ":b " not in triple]
        (folder / "data.ttl").write_text("".join([prefix, *others, *last]))

    times = [check(command, folder, method, FAMILIES[family][2]) for method in METHODS]
    return [f"{family} {size} {width}" + ", `:b` last" * flip, f"{len(triples):,}", *times]


def run(command: Path, work: Path, data: Path) -> str:
    targets, growth = [], []
    for family, (size, width, _) in FAMILIES.items():
        targets.append(measure(command, work, family, size, width, False))
        for s, w in [(size // 2, width), (2 * size, width), (4 * size, width)]:
            growth.append(measure(command, work, family, s, w, False))
        for w in (width // 2, 2 * width, 4 * width):
            growth.append(measure(command, work, family, size, w, False))
    targets.append(measure(command, work, "folded", *FAMILIES["folded"][:2], True))

    head = ["family, size, width", "triples", *(f"{method} ms" for method in METHODS)]
    return (
        "## Checking one answer\n\n`wdsparql check` on `bench/workloads/frontier.py`, from start "
        "to exit, the best of three. The target is a second. Search finds the extension of "
        "`folded` by trying `:b` first, so one row puts that term last in the data.\n\n"
        + table(head, targets)
        + "\nWith the size, and then the width, at a half, twice and four times that:\n\n"
        + table(head, growth)
    )
