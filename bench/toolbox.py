"""Cores of 200-triple t-graphs, and the pebble game on the package graph."""

import json
import random
import subprocess
from collections import defaultdict
from itertools import combinations, pairwise, permutations
from pathlib import Path
from statistics import median
from typing import NamedTuple

from compare.report import number, table
from compare.settings import package_graph

Edge = tuple[int, int]
Neighbours = dict[str, set[str]]

TRIPLES = 200
SEEDS = 20
CORES: dict[str, list[Edge]] = {
    "a loop": [(0, 0)],
    "a directed triangle": [(0, 1), (1, 2), (2, 0)],
    "a transitive 4-clique": list(combinations(range(4), 2)),
    "a symmetric triangle": list(permutations(range(3), 2)),
}

DEB = "http://example.org/deb/"
DEPENDS = f"<{DEB}depends>"
STARTS = ("git", "ruby", "node-babel7", "gnome", "kde-full")


class Outcome(NamedTuple):
    ms: float
    bytes: int
    size: int


def drive(command: Path, *arguments: object) -> Outcome:
    line = [str(command.parent.parent / "bench" / "toolbox"), *map(str, arguments)]
    return Outcome(**json.loads(subprocess.check_output(line, timeout=300)))


def planted(core: list[Edge], variables: int, seed: int) -> str:
    """Return a query of random triples that hold `core` and fold onto it, in random order."""
    dice = random.Random(seed)
    size = 1 + max(map(max, core))
    image = [*range(size), *dice.choices(range(size), k=variables - size)]
    allowed = [(a, b) for a, b in permutations(range(variables), 2) if (image[a], image[b]) in core]
    edges = core + dice.sample([edge for edge in allowed if edge not in core], TRIPLES - len(core))
    dice.shuffle(edges)
    return f"ASK {{ {' '.join(f'?v{a} <urn:r> ?v{b} .' for a, b in edges)} }}"


def cores(command: Path) -> str:
    rows = []
    for name, core in CORES.items():
        for variables in (40, 70, 150):
            runs = [drive(command, planted(core, variables, seed)) for seed in range(SEEDS)]
            if {run.size for run in runs} != {len(core)}:
                raise RuntimeError(f"a wrong core for {name}")
            times = [run.ms for run in runs]
            rows.append([name, str(variables), number(median(times)), number(max(times))])
    return (
        f"## Cores\n\nRandom t-graphs of {TRIPLES} triples that fold onto a few, {SEEDS} a row. "
        "Each time includes verifying the retraction.\n\n"
        + table(["core", "variables", "median ms", "longest ms"], rows)
    )


def read_dependencies(graph: Path) -> tuple[Neighbours, Neighbours]:
    """Return the links both ways."""
    forward: Neighbours = defaultdict(set)
    backward: Neighbours = defaultdict(set)
    with graph.open(encoding="utf-8") as lines:
        for line in lines:
            subject, predicate, target, _ = line.split(" ", 3)
            if predicate == DEPENDS:
                forward[subject].add(target)
                backward[target].add(subject)
    return forward, backward


def reachable(links: Neighbours, start: str) -> list[str]:
    """Return the links within six steps of `start`, as N-Triples."""
    seen = {start}
    for _ in range(5):
        seen |= {end for node in seen for end in links[node]}
    return [f"{s} {DEPENDS} {o} .\n" for s in sorted(seen) for o in sorted(links[s])]


def survivors(links: Neighbours, start: str, closing: Neighbours | None) -> int:
    """Count the values of ?a to ?e in matches. In a cycle, ?e is among `closing[?a]`."""

    def layers(first: set[str], last: set[str] | None) -> list[set[str]]:
        found = [first]
        for _ in range(4):
            found.append({end for node in found[-1] for end in links[node]})
        if last is not None:
            found[-1] &= last
        for i in reversed(range(4)):
            found[i] = {node for node in found[i] if links[node] & found[i + 1]}
        return found

    first = links[start]
    walks = [layers({a}, closing[a]) for a in first] if closing else [layers(first, None)]
    return sum(len(set[str]().union(*layer)) for layer in zip(*walks, strict=True))


def games(command: Path, work: Path) -> str:
    graph, whole, part = package_graph(work), work / "toolbox.wds", work / "reachable.nt"
    subprocess.run([command, "index", "--data", graph, "--out", whole], check=True)
    forward, backward = read_dependencies(graph)
    path = " ".join(f"?{s} {DEPENDS} ?{o} ." for s, o in pairwise("xabcde"))
    shapes = [
        ("path", "", 2, None),
        ("cycle, e to a", f"?e {DEPENDS} ?a", 3, backward),
        ("cycle, a to e", f"?a {DEPENDS} ?e", 3, forward),
    ]

    rows = []
    for package in STARTS:
        start = f"<{DEB}package/{package}>"
        triples = reachable(forward, start)
        part.write_text("".join(triples), encoding="utf-8")
        for name, last, pebbles, closing in shapes:
            query = f"ASK {{ {path} {last} }}"
            runs = [drive(command, query, data, pebbles, start) for data in (whole, part)]
            if {run.size for run in runs} != {survivors(forward, start, closing)}:
                raise RuntimeError(f"wrong values from {package} for the {name}")
            counts = [f"{count:,}" for count in (pebbles, len(triples), runs[0].size)]
            figures = [number(value) for run in runs for value in (run.ms, run.bytes / 1024)]
            rows.append([package, name, *counts, *figures])

    head = ["?x", "pattern", "pebbles", "reachable", "values", "ms", "KiB", "ms alone", "KiB alone"]
    return (
        "## The pebble game\n\nA path of dependencies from a mapped ?x through ?a to ?e, and two "
        "ways to close it into a cycle of five. Each is played on the whole package graph, and "
        "then on the reachable triples alone. The values that survive are checked by walking the "
        "data.\n\n" + table(head, rows, left=2)
    )


def run(command: Path, work: Path, data: Path) -> str:
    return cores(command) + "\n" + games(command, work)
