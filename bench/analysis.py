"""How long analysis takes: on public queries, and on shapes with very many subtrees or parts."""

import json
import statistics
import subprocess
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from pathlib import Path
from typing import Any

from compare.report import table

Report = dict[str, Any]

# Some public queries hold relative IRIs.
PROLOGUE = "BASE <http://example.org/>\n"
SIBLINGS = 60
CLIQUE = " ".join(f"?o{i} <r> ?o{j} ." for i, j in combinations(range(1, 7), 2))
WIDE = f"OPTIONAL {{ ?y <r> ?o1 . {CLIQUE} }}"
F_6 = [
    f"?x <p> ?y OPTIONAL {{ ?z <q> ?x }} {WIDE}",
    "?x <p> ?y OPTIONAL { ?z <q> ?x . ?w <q> ?z }",
    "?x <p> ?y . ?z <q> ?x OPTIONAL { ?y <r> ?o . ?o <r> ?o }",
]


def union(branches: Iterable[str]) -> str:
    return " UNION ".join(f"{{ {branch} }}" for branch in branches)


def siblings(count: int, tag: str = "") -> str:
    return " ".join(f"OPTIONAL {{ ?x <s{tag}{i}> ?v{tag}{i} }}" for i in range(count))


# Each with its domination width.
MANY_SUBTREES = {
    "8 trees": (union(f"?x <p> ?y {siblings(SIBLINGS, f't{t}_')}" for t in range(8)), 1),
    "8 trees, with a 6-clique in each": (union([f"?x <p> ?y {siblings(SIBLINGS)} {WIDE}"] * 8), 5),
    "F₆, with the same siblings in each tree": (union(f"{t} {siblings(SIBLINGS)}" for t in F_6), 1),
    "F₆, with other siblings in each tree": (
        union(f"{tree} {siblings(SIBLINGS, f't{t}_')}" for t, tree in enumerate(F_6)),
        5,
    ),
}

LONG_LISTS: dict[str, Callable[[int], str]] = {
    "UNION branches": lambda n: union(f"?x <p{i}> ?y OPTIONAL {{ ?y <q> ?z }}" for i in range(n)),
    "OPTIONALs": lambda n: f"?x <p> ?y {siblings(n)}",
    "triples": lambda n: " ".join(f"?v{i} <p> ?v{i + 1} ." for i in range(n)),
}


def measure(driver: Path, folder: Path, queries: list[str]) -> list[tuple[float, Report]]:
    """Return the milliseconds and the report of each query."""
    folder.mkdir(parents=True, exist_ok=True)
    names = [f"{i}.rq" for i in range(len(queries))]
    for name, query in zip(names, queries, strict=True):
        (folder / name).write_text(PROLOGUE + query, encoding="utf-8")
    done = subprocess.run([driver, *names], cwd=folder, stdout=subprocess.PIPE, check=True)
    rows = (line.split(b"\t", 1) for line in done.stdout.splitlines())
    return [(float(time), json.loads(report)) for time, report in rows]


def public_queries(driver: Path, folder: Path, data: Path) -> str:
    paths = sorted((data / "queries").glob("*.jsonl"))
    cases = [json.loads(line) for path in paths for line in path.read_bytes().splitlines()]
    results = measure(driver, folder, [case["query"] for case in cases if case["valid"]])
    times = sorted(time for time, _ in results)
    reports = [report for _, report in results]
    well = [report for report in reports if report["well_designed"]]
    verdicts = Counter((r["well_designed"], r["weakly_well_designed"]) for r in reports)

    def share(count: int, of: list[Report]) -> str:
        return f"{count:,} ({count / len(of):.1%})"

    def spread(width: str) -> str:
        counts = sorted(Counter(report[width] for report in well).items())
        return ", ".join(f"{value} for {count:,}" for value, count in counts)

    rows = [
        ["valid queries", f"{len(reports):,}"],
        ["median time (target: under 1 ms)", f"{statistics.median(times):.3f} ms"],
        ["99th percentile", f"{times[len(times) * 99 // 100]:.3f} ms"],
        ["longest", f"{times[-1]:.3f} ms"],
        ["well designed", share(len(well), reports)],
        ["only weakly so", share(verdicts[False, True], reports)],
        ["neither", share(verdicts[False, False], reports)],
        ["unknown", share(verdicts[None, None], reports)],
        ["covered by Theorem 1", share(sum(not r["outside_fragment"] for r in well), reports)],
        ["exact, of the well designed (target: 99%)", share(sum(r["exact"] for r in well), well)],
        ["domination width", spread("domination_width")],
        ["node treewidth", spread("node_treewidth")],
    ]
    return table(["public queries", "result"], rows)


def many_subtrees(driver: Path, folder: Path) -> str:
    queries = [f"SELECT * {{ {pattern} }}" for pattern, _ in MANY_SUBTREES.values()]
    rows = []
    for name, (time, report) in zip(MANY_SUBTREES, measure(driver, folder, queries), strict=True):
        width = MANY_SUBTREES[name][1]
        if not report["exact"] or report["domination_width"] != width:
            raise RuntimeError(f"{name}: the domination width should be exactly {width}")
        rows.append([name, str(width), f"{time:.2f}"])
    return table([f"a UNION, with {SIBLINGS} sibling OPTIONALs in each tree", "dw", "ms"], rows)


def long_lists(driver: Path, folder: Path) -> str:
    rows = []
    for name, pattern in LONG_LISTS.items():
        results = measure(driver, folder, [f"SELECT * {{ {pattern(n)} }}" for n in (1000, 10000)])
        if any(report["domination_width"] != 1 for _, report in results):
            raise RuntimeError(f"{name}: the domination width should be 1")
        rows.append([name, *(f"{time:.2f}" for time, _ in results)])
    return table(["a list of", "1,000 (ms)", "10,000 (ms)"], rows)


def run(command: Path, work: Path, data: Path) -> str:
    driver = command.parent.parent / "bench" / "analysis"
    folder = work / "analysis"
    return "\n\n".join(
        [
            "## Analysis",
            "A time covers parsing, the verdict, the forest, every width, and writing JSON to "
            "memory. It is the median of five runs in one process. The public queries are from "
            "the SIB's and Wikidata's collections of examples.",
            public_queries(driver, folder, data),
            many_subtrees(driver, folder),
            long_lists(driver, folder),
        ]
    )
