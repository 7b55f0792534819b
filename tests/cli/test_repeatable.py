"""No output depends on the thread count, or on the hash seed, which each run draws anew."""

import itertools
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import COMMAND

PREFIX = "PREFIX : <urn:> "
QUERIES = [
    "SELECT * { ?a :p ?b OPTIONAL { ?b :p ?c OPTIONAL { ?c :q ?d } } }",
    "SELECT * { ?a :p ?b . ?b :p ?c . ?c :p ?d . ?d :p ?a }",
    "SELECT DISTINCT ?a ?d { ?a :p ?b . ?b :p ?c . ?c :q ?d }",
    "SELECT REDUCED ?d { ?a :p ?b . ?b :q ?d }",
    "SELECT * { ?a :p ?b . ?b :p ?c } OFFSET 30000 LIMIT 100",
    "SELECT * { ?a :p ?b . ?b :q ?d } ORDER BY ?d LIMIT 5000",
    "SELECT ?d (SAMPLE(?a) AS ?s) (GROUP_CONCAT(DISTINCT STR(?a)) AS ?g) (SUM(?d / 7e0) AS ?t)"
    " { ?a :p ?b . ?b :q ?d } GROUP BY ?d",
    "SELECT ?a (BNODE() AS ?n) (STRLEN(STR(?b)) AS ?l) { ?a :p ?b MINUS { ?b :q 1 } }",
    "SELECT * { { SELECT DISTINCT ?b { ?a :p ?b } } { SELECT ?b ?d { ?b :q ?d } LIMIT 9999 } }",
    "SELECT * { :n1 (:p|^:p)+ ?b }",
    "CONSTRUCT { ?a :r [ :s ?d ] } { ?a :p ?b . ?b :q ?d }",
    "DESCRIBE ?a { ?a :q 1 }",
]


def pattern(pairs):
    return "".join(f"?v{a} :p ?v{b} . " for a, b in pairs)


class Repeatable(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        dice = random.Random(1)

        def node():
            number = dice.randrange(20_000)
            return f"<urn:n{number}>" if number % 10 else f"_:b{number}"

        # Enough that loading, indexing and joining are all shared among threads.
        lines = [f"{node()} <urn:p> {node()} .\n" for _ in range(70_000)]
        integer = "<http://www.w3.org/2001/XMLSchema#integer>"
        lines += [f'{node()} <urn:q> "{i % 50}"^^{integer} .\n' for i in range(10_000)]
        (cls.folder / "data.nt").write_text("".join(lines))

        cls.pairs = [e for e in itertools.combinations(range(1, 25), 2) if dice.random() < 0.25]
        edges = "".join(f"{a} {b}\n" for a, b in cls.pairs)
        (cls.folder / "graph.gr").write_text(f"p tw 24 {len(cls.pairs)}\n{edges}")

    def same(self, *arguments, files=()):
        outcomes = set()
        for threads in (1, 2, 5):
            line = [COMMAND, *arguments, f"--threads={threads}"]
            done = subprocess.run(line, cwd=self.folder, capture_output=True, timeout=300)
            self.assertIn(done.returncode, (0, 1), done.stderr)
            written = b"".join((self.folder / name).read_bytes() for name in files)
            self.assertTrue(done.stdout + written)
            outcomes.add((done.returncode, done.stdout, written))
        self.assertEqual(len(outcomes), 1, arguments)

    def test_index_and_query(self):
        self.same("index", "-d", "data.nt", "--out", "data.wds", files=["data.wds"])
        for query in QUERIES:
            with self.subTest(query):
                self.same("query", "-e", PREFIX + query, "-d", "data.wds")

    def test_check_and_pebble(self):
        cycle = pattern([(0, 1), (1, 2), (2, 3), (3, 0)])
        query = f"{PREFIX} SELECT * {{ OPTIONAL {{ {cycle} }} }}"
        self.same("check", "-e", query, "-d", "data.nt", "--format=json")
        self.same("pebble", "-e", f"{PREFIX} ASK {{ {cycle} }}", "-d", "data.nt", "--pebbles=2")

    def test_analyze_and_core(self):
        body = pattern(self.pairs)
        self.same("core", "-e", f"{PREFIX} ASK {{ {body} }}")
        self.same("analyze", "-e", f"{PREFIX} ASK {{ {body} }}", "--minimize")
        self.same("analyze", "-e", f"{PREFIX} SELECT * {{ ?v1 :q ?x OPTIONAL {{ {body} }} }}")

    def test_treewidth_and_reduce(self):
        self.same("treewidth", "graph.gr")
        clique = pattern(itertools.combinations(range(9), 2))
        query = f"{PREFIX} SELECT * {{ ?x :q ?y OPTIONAL {{ {clique} }} }}"
        (self.folder / "small.gr").write_text("p tw 4 4\n1 2\n2 3\n1 3\n3 4\n")
        files = ["data.nt", "mapping.tsv"]
        line = ("reduce", "-e", query, "small.gr", "--clique=3", "--out=out")
        self.same(*line, files=[f"out/{name}" for name in files])


if __name__ == "__main__":
    unittest.main()
