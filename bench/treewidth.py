"""Exact treewidth on the PACE 2017 graphs, with each decomposition checked here, from its text."""

import csv
import lzma
import statistics
import subprocess
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TARGET = 55
EXIT_LIMIT = 3


@dataclass
class Outcome:
    name: str
    published: int
    lower: int
    upper: int
    seconds: float
    solved: bool


def lines_of(text: str) -> list[list[str]]:
    return [line.split() for line in text.splitlines() if line.strip() and line[0] != "c"]


def is_connected(nodes: set[int], links: dict[int, list[int]]) -> bool:
    """Return whether the nodes are some, and hang together by links among themselves."""
    unreached = set(nodes)
    stack = [unreached.pop()] if nodes else []
    while stack:
        reached = unreached.intersection(links[stack.pop()])
        unreached -= reached
        stack += reached
    return bool(nodes) and not unreached


def checked_width(graph: str, decomposition: str) -> int:
    """Return the width of a decomposition, or raise ValueError if it is not one of the graph."""
    header, *edges = lines_of(graph)
    lines = lines_of(decomposition)[1:]
    bags = {int(line[1]): set(map(int, line[2:])) for line in lines if line[0] == "b"}
    tree = [(int(line[0]), int(line[1])) for line in lines if line[0] != "b"]

    links: dict[int, list[int]] = defaultdict(list)
    for a, b in tree:
        links[a].append(b)
        links[b].append(a)
    homes: dict[int, set[int]] = defaultdict(set)
    for bag, vertices in bags.items():
        for vertex in vertices:
            homes[vertex].add(bag)

    if len(tree) != len(bags) - 1 or not is_connected(set(bags), links):
        raise ValueError("the bags form no tree")
    if not all(is_connected(homes[v], links) for v in range(1, int(header[2]) + 1)):
        raise ValueError("a vertex's bags are missing or not connected")
    if any(homes[int(u)].isdisjoint(homes[int(v)]) for u, v in edges):
        raise ValueError("an edge is in no bag")
    return max(map(len, bags.values())) - 1


def unpacked(folder: Path, work: Path, name: str) -> Path:
    path = folder / f"{name}.gr"
    if not path.exists():
        path = work / path.name
        path.write_bytes(lzma.decompress((folder / f"{name}.gr.xz").read_bytes()))
    return path


def solve(command: Path, path: Path, published: int, limit: float) -> Outcome:
    arguments = [str(command), "treewidth", str(path), "--timeout", str(limit), "--threads", "1"]
    started = time.perf_counter()
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=limit + 60)
    seconds = time.perf_counter() - started
    if done.returncode not in (0, EXIT_LIMIT):
        raise RuntimeError(f"{path.name}: {done.stderr}")

    try:
        upper = checked_width(path.read_text(), done.stdout)
    except ValueError as flaw:
        raise RuntimeError(f"{path.name}: {flaw}") from None
    lower = int(done.stderr.split("at least ")[1].split()[0]) if done.returncode else upper
    if not lower <= published <= upper:
        raise RuntimeError(f"{path.name}: got {lower} to {upper}, but {published} is published")
    solved = not done.returncode and seconds <= limit
    return Outcome(path.stem, published, lower, upper, seconds, solved)


def report(outcomes: list[Outcome], limit: float, jobs: int) -> str:
    steps = [step for step in (0.01, 0.1, 1.0) if step < limit] + [limit]
    counts = [sum(o.solved and o.seconds <= step for o in outcomes) for step in steps]
    slowest = sorted(outcomes, key=lambda o: -o.seconds)[: len(outcomes) - counts[-1] + 5]
    median = statistics.median(o.seconds for o in outcomes)
    lines = [
        "## Treewidth",
        "",
        f"`wdsparql treewidth` solves **{counts[-1]} of {len(outcomes)}** graphs of the PACE 2017",
        f"exact track within {limit:g} s each, on one thread and {jobs} at a time; the target is",
        f"{TARGET}. The median is {median:.3f} s for the whole process. Every decomposition is",
        "valid, and every width or pair of bounds agrees with the published width.",
        "",
        "| within | " + " | ".join(f"{step:g} s" for step in steps) + " |",
        "|---|" + "--:|" * len(steps),
        "| solved | " + " | ".join(map(str, counts)) + " |",
        "",
        "| slowest graphs | published width | lower bound | upper bound | seconds |",
        "|---|--:|--:|--:|--:|",
        *(
            f"| {o.name} | {o.published} | {o.lower} | {o.upper} | {o.seconds:.2f} |"
            for o in slowest
        ),
    ]
    return "\n".join(lines) + "\n"


def run(command: Path, work: Path, data: Path, *, jobs: int = 1, limit: float = 10) -> str:
    """Give each graph `limit` seconds, with `jobs` of them running at once."""
    folder = data / "treewidth"
    with open(folder / "widths.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))

    def measure(row: dict[str, str]) -> Outcome:
        return solve(command, unpacked(folder, work, row["name"]), int(row["treewidth"]), limit)

    with ThreadPoolExecutor(jobs) as pool:
        return report(list(pool.map(measure, rows)), limit, jobs)
