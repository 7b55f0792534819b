"""The longest delay from cancel to return, for each kind of work."""

import gzip
import json
import random
import subprocess
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path

from compare.report import number, table

TARGET_MS = 50
NODES = 200_000
EDGES = 1_000_000
LIST = 10_000
TERM_BYTES = 60_000_000
FORMATS = {"TSV": 1, "CSV": 2, "JSON": 3, "XML": 4, "a table": 5}
NTRIPLES, TURTLE = 6, 7
METHODS = {"auto": 0, "search": 1, "pebbles": 2}

QUERIES = {
    "a join with few rows": "SELECT * { ?a :p ?b . ?b :p ?c . ?c :p ?d . ?d :p ?e . ?e :p ?a }",
    "a join of subqueries": "SELECT * { { SELECT DISTINCT ?a ?c { ?a :p/:p ?c } } "
    "{ SELECT DISTINCT ?c ?a { ?c :p/:p ?a } } }",
    "a filtered product": "SELECT * { ?a :p ?b . ?c :p ?d FILTER(STRLEN(STR(?a)) > ?d) }",
    "sorting": "SELECT * { ?a :p ?b } ORDER BY DESC(?b) STR(?a)",
    "DISTINCT": "SELECT DISTINCT ?a ?d { ?a :p ?b . ?b :p ?c . ?c :p ?d } OFFSET 1000000000",
    "grouping": "SELECT ?a ?c (COUNT(DISTINCT ?b) AS ?n) { ?a :p ?b . ?b :p ?c } GROUP BY ?a ?c",
    "paths": "SELECT (COUNT(*) AS ?n) { ?a :p+ ?b }",
    "regular expressions": 'SELECT * { ?a :p ?b FILTER REGEX(STR(?a), "(.*.*)*[@#]") }',
}

Case = tuple[str, list[str]]


def random_edges(vertices: int, count: int) -> list[tuple[int, int]]:
    dice = random.Random(1)
    return [(dice.randrange(vertices), dice.randrange(vertices)) for _ in range(count)]


def triples(edges: Iterable[tuple[int, int]], node: str = "<urn:n{}>") -> str:
    return "".join(f"{node.format(a)} <urn:p> {node.format(b)} .\n" for a, b in edges)


def clique(size: int) -> str:
    return triples(combinations(range(size), 2), "?v{}")


def pace(vertices: int, count: int) -> str:
    edges = {(min(e), max(e)) for e in random_edges(vertices, count) if e[0] != e[1]}
    return f"p tw {vertices} {len(edges)}\n" + "".join(f"{a + 1} {b + 1}\n" for a, b in edges)


class Files:
    """Writes the inputs, and returns the steps that read them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(exist_ok=True)

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        data = text.encode()
        path.write_bytes(gzip.compress(data, 1) if name.endswith(".gz") else data)
        return path

    def load(self, name: str, text: str) -> str:
        return f"load={self.write(name, text)}"

    def parse(self, query: str) -> str:
        return f"parse={self.write('query.rq', 'PREFIX : <urn:> ' + query)}"

    def read(self, vertices: int, edges: int) -> str:
        return f"read={self.write('graph.gr', pace(vertices, edges))}"


def storage_cases(files: Files, snapshot: Path) -> Iterator[Case]:
    text = triples(random_edges(NODES, EDGES))
    yield "N-Triples", [files.load("data.nt", text), "index", f"save={snapshot}"]
    yield "a snapshot", [f"verify={snapshot}"]
    yield "gzip", [files.load("data.nt.gz", text)]
    yield "Turtle", [files.load("data.ttl", "@prefix : <urn:> .\n" + text)]

    words = ("long é " * 99 + "a line\\n") * (TERM_BYTES // 800)
    line = f'<urn:s> <urn:p> "{words}" .\n'
    saved = files.folder / "term.wds"
    yield "one 60 MB term, N-Triples", [files.load("data.nt", line), "index", f"save={saved}"]
    yield "one 60 MB term, Turtle", [files.load("data.ttl", "@prefix : <urn:> .\n" + line)]
    yield "one 60 MB term, snapshot", [f"verify={saved}"]
    for name, code in FORMATS.items():
        steps = [f"open={saved}", files.parse("SELECT * { ?s ?p ?o }"), "plan", f"run={code}"]
        yield f"one 60 MB term as {name}", steps


def query_cases(files: Files, snapshot: Path) -> Iterator[Case]:
    def steps(query: str, code: int = 1) -> list[str]:
        return [f"open={snapshot}", files.parse(query), "plan", f"run={code}"]

    for name, query in QUERIES.items():
        yield name, steps(query)
    for name, code in FORMATS.items():
        yield f"writing {name}", steps("SELECT * { ?a :p ?b }", code)
    for name, code in {"N-Triples": NTRIPLES, "Turtle": TURTLE}.items():
        yield f"writing {name}", steps("CONSTRUCT WHERE { ?a :p ?b }", code)

    lists = {
        "UNION branches": " UNION ".join(f"{{ :n{i} :p ?x }}" for i in range(LIST)),
        "OPTIONALs": ":n1 :p ?x " + " ".join(f"OPTIONAL {{ ?x :p ?y{i} }}" for i in range(LIST)),
        "triple patterns": " ".join(f"?x{i} :p ?x{i + 1} ." for i in range(LIST)),
    }
    for name, body in lists.items():
        yield f"{LIST:,} {name}", [*steps(f"SELECT * {{ {body} }}"), "analyze", "minimize"]
    values = " ".join(f":n{i}" for i in range(EDGES))
    yield "a million VALUES rows", steps(f"SELECT * {{ VALUES ?a {{ {values} }} ?a :p ?b }}")


def theory_cases(files: Files, snapshot: Path) -> Iterator[Case]:
    edges = [(a, b) for a, b in random_edges(150, 1500) if a != b]
    tangle = triples(edges + [(b, a) for a, b in edges], "?v{}")
    yield "a dense pattern", [files.parse(f"ASK {{ {tangle} }}"), "core", "analyze", "minimize"]
    yield "a hard graph", [files.read(150, 600), "treewidth"]
    yield "a large graph", [files.read(NODES, EDGES // 2), "treewidth"]

    cycle = triples([(i, (i + 1) % 8) for i in range(8)], "?v{}")
    yield "a cycle", [f"open={snapshot}", files.parse(f"ASK {{ {cycle} }}"), "pebble=3"]

    parts = triples((a, b) for a in range(200) for b in range(200) if (a - b) % 11)
    query = f"SELECT * {{ :n0 :p :n1 OPTIONAL {{ {clique(12)} }} }}"
    for name, code in METHODS.items():
        steps = [files.load("data.nt", parts), "index", files.parse(query), f"check={code}"]
        yield f"a clique, by {name}", steps

    query = f"SELECT * {{ ?x :q ?x OPTIONAL {{ ?x :r ?v0 . {clique(9)} }} }}"
    yield "a 3-clique", [files.parse(query), files.read(40, 150), "reduce=3"]


def run(command: Path, work: Path, data: Path) -> str:
    files = Files(work / "cancel")
    snapshot = files.folder / "data.wds"
    rows = []
    longest = 0.0
    for cases in (storage_cases, query_cases, theory_cases):
        for name, steps in cases(files, snapshot):
            line = [str(command.parent.parent / "bench" / "cancel"), *steps]
            for text in subprocess.check_output(line, timeout=300).splitlines():
                step = json.loads(text)
                longest = max(longest, step["gap"])
                if step["ms"] >= TARGET_MS / 2:
                    end = "cancelled" if step["cancelled"] else "finished"
                    rows.append([name, step["step"], end, number(step["ms"]), number(step["gap"])])

    return (
        f"## Cancellation\n\nThe longest delay from cancel to return is {number(longest)} ms, and "
        f"the target is {TARGET_MS} ms. It is the longest stretch of processor time, on one "
        "thread, in which a call neither looks for a cancellation nor returns. Work that would go "
        "on for over a second or two is cancelled, so that freeing its memory counts too. The "
        f"graph has {EDGES:,} random edges. Steps under {TARGET_MS // 2} ms are left out.\n\n"
        + table(["case", "step", "end", "ms", "longest delay, ms"], rows, left=3)
    )
