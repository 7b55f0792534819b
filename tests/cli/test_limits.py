"""Limits, and the longest and deepest queries, under caps on the stack, memory and time."""

import functools
import itertools
import os
import random
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import COMMAND

PREFIX = "PREFIX : <urn:> "
CAPS = {resource.RLIMIT_STACK: 512 << 10, resource.RLIMIT_AS: 1 << 30, resource.RLIMIT_CPU: 30}
LONG = 10_000
DEEP = 250


def run(*arguments, caps, stdin=None):
    def set_caps():
        for kind, value in caps.items():
            resource.setrlimit(kind, (value, value))

    line = [COMMAND, *map(str, arguments)]
    return subprocess.run(
        line, stdin=stdin, capture_output=True, text=True, preexec_fn=set_caps, timeout=300
    )


@functools.cache
def usable_caps():
    """A sanitizer needs more address space, stack and time than the caps allow."""
    return {} if run("--version", caps=CAPS).returncode else CAPS


def repeat(piece, count, between=" "):
    return between.join(piece.format(i=i, j=i + 1) for i in range(count))


def nest(opening, middle, closing, depth):
    return repeat(opening, depth) + middle + closing * depth


def edges(pairs, node):
    return "".join(f"{node}{a} :p {node}{b} . " for a, b in pairs)


def long_patterns(n):
    start = "?x :p ?y "
    return {
        "UNION": repeat("{{ ?x :p{i} ?y }} UNION", n) + "{ ?x :p ?y }",
        "UNION of the same": repeat("{{ ?x :p ?y }}", n, " UNION "),
        "UNION with OPTIONALs": repeat("{{ ?x :p ?y OPTIONAL {{ ?y :q{i} ?z }} }}", n, " UNION "),
        "OPTIONAL": start + repeat("OPTIONAL {{ ?x :q{i} ?v{i} }}", n),
        "OPTIONAL of the same": start + repeat("OPTIONAL {{ ?x :q ?v{i} }}", n),
        "OPTIONAL on the last": start + repeat("OPTIONAL {{ ?v{i} :q ?v{j} }}", n),
        "chain": start + repeat(". ?v{i} :p ?v{j}", n),
        "star": start + repeat("; :p ?v{i}", n),
        "blank nodes": start + repeat(", []", n),
        "groups": repeat("{{ ?x :p ?y }}", n),
        "||": start + "FILTER(" + repeat("?x = :n{i} ||", n) + " true)",
        "FILTER": start + repeat("FILTER(?x != :n{i})", n),
        "BIND": start + repeat("BIND({i} AS ?v{i})", n),
        "MINUS": start + repeat("MINUS {{ ?x :q{i} ?y }}", n),
        "VALUES": start + "VALUES ?v { " + repeat("{i}", n) + " }",
        "path": "?x " + repeat(":p", n, "/") + " ?y",
        "alternatives": "?x (" + repeat(":q{i}|", n) + ":p)+ ?y",
    }


def deep_patterns(n):
    return {
        "groups": nest("{{ ?x :p ?y ", "", "}", n),
        "OPTIONAL": "?x :p ?y, ?v0 " + nest("OPTIONAL {{ ?v{i} :p ?v{j} ", "", "}", n),
        "UNION": nest("{{ ?x :q{i} ?y }} UNION {{", "?x :p ?y", "}", n),
        "MINUS": "?x :p ?y " + nest("MINUS {{ ?x :p ?y ", "", "}", n),
        "EXISTS": "?x :p ?y " + nest("FILTER EXISTS {{ ?x :p ?y ", "", "}", n),
        "subqueries": nest("{{ SELECT DISTINCT * {{", "?x :p ?y", "}}", n // 2),
        "calls": "?x :p ?y FILTER(" + nest("ABS(-1 *", "1", ")", n) + ")",
        "path": "?x " + nest("(:q|^", ":p", ")+", n) + " ?y",
        "path of sequences": "?x " + nest("(:p/", ":p", ")*", n) + " ?y",
        "blank nodes": "?x :p ?y, " + nest("[ :p ", "?y", "]", n),
    }


class Capped(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def ends(self, status, part, *arguments):
        done = run(*arguments, caps=usable_caps())
        self.assertEqual(done.returncode, status, done.stderr[:500])
        self.assertIn(part, done.stderr)
        return done.stdout


class Sizes(Capped):
    def test_query_size(self):
        query = self.file("long.rq", "ASK {}" + " " * (16 << 20))
        self.ends(3, "query is longer than the limit of 16777216 bytes", "query", query)
        self.ends(0, "", "query", query, "--max-query-size=17M")
        self.ends(3, "limit of 5 bytes", "analyze", "-e", "ASK {}", "--max-query-size=5")

    def test_term_size(self):
        out = ("--out", self.folder / "data.wds")
        data = self.file("long.nt", f'<urn:s> <urn:p> "{"x" * (64 << 20)}" .\n')
        self.ends(3, "term is longer than the limit of 67108864 bytes", "index", "-d", data, *out)

        statement = f'<urn:s> <urn:p> "{"x" * 2000}" .'
        for arguments in [
            ("index", "-d", self.file("data.nt", statement), *out),
            ("index", "-d", self.file("data.ttl", PREFIX + statement), *out),
            ("query", "-e", "ASK {}", "-d", out[1]),
            ("query", "-e", f"ASK {{ {statement} }}"),
            ("query", "-e", f'SELECT (CONCAT(?x, ?x) AS ?y) {{ BIND("{"x" * 999}" AS ?x) }}'),
        ]:
            self.ends(3, "limit of 1024 bytes", *arguments, "--max-term-size=1K")
            self.ends(0, "", *arguments, "--max-term-size=2K")

    def test_nesting(self):
        for name, pattern in deep_patterns(LONG).items():
            with self.subTest(name):
                query = self.file("deep.rq", f"{PREFIX} ASK {{ {pattern} }}")
                self.ends(3, "nested more than 256 levels deep", "query", query)
        for opening, closing in [("[ :p ", "]"), ("(", ")")]:
            data = self.file("deep.ttl", f"{PREFIX} :s :p {opening * LONG} :o {closing * LONG} .")
            self.ends(3, "limit of 256 levels", "query", "-e", "ASK {}", "-d", data)

    def test_nesting_can_be_raised_as_far_as_the_stack_allows(self):
        line = ("query", "-e", "ASK " + "{" * 300 + "}" * 300, "--max-nesting=300")
        self.assertEqual(run(*line, caps={}).returncode, 0)
        done = run(*line, caps={resource.RLIMIT_STACK: 512 << 10})
        self.assertEqual(done.returncode, 2)
        self.assertIn("ulimit -s 600", done.stderr)

    def test_trees(self):
        union = "{{ ?x :p ?v{i} }} UNION {{ ?v{i} :p ?x }}"
        line = ("analyze", "--max-width=9", "-e")
        many, few = (f"{PREFIX} SELECT * {{ {repeat(union, count)} }}" for count in (40, 4))
        self.ends(3, "too many trees; --max-trees", *line, many)
        self.ends(3, "too many trees", *line, few, "--max-trees=5")
        self.ends(0, "", *line, few)


class EveryCommand(Capped):
    def endless_commands(self):
        dice = random.Random(1)
        pairs = [pair for pair in itertools.combinations(range(200), 2) if dice.random() < 0.1]
        graph = self.file(
            "graph.gr",
            f"p tw 200 {len(pairs)}\n" + "".join(f"{a + 1} {b + 1}\n" for a, b in pairs),
        )
        tangle = edges(pairs + [(b, a) for a, b in pairs], "?v")
        tangle = self.file("tangle.rq", f"{PREFIX} SELECT * {{ :n0 :p :n1 OPTIONAL {{{tangle}}} }}")
        pattern = self.file("pattern.rq", tangle.read_text().replace("OPTIONAL", ""))
        parts = ((a, b) for a, b in itertools.product(range(220), repeat=2) if (a - b) % 11)
        data = ("-d", self.file("data.ttl", PREFIX + edges(parts, ":n")))
        clique = edges(itertools.combinations(range(12), 2), "?v")
        optional = f"{PREFIX} SELECT * {{ :n0 :p :n1 OPTIONAL {{ {clique} }} }}"
        return [
            ("query", "-e", "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?i", *data),
            ("check", "-e", optional, "--method=pebble", *data),
            ("analyze", tangle, "--max-width=100"),
            ("core", pattern),
            ("pebble", "-e", f"{PREFIX} ASK {{ {clique} }}", "--pebbles=6", *data),
            ("treewidth", graph),
            ("reduce", "-e", optional, graph, "--clique=3", "--out", self.folder / "out"),
            ("index", *data * 500, "--out", self.folder / "data.wds"),
        ]

    def test_time_and_memory(self):
        for line in self.endless_commands():
            with self.subTest(line[0]):
                self.ends(3, "time limit", *line, "--timeout=0.2")
                self.ends(3, "memory limit", *line, "--memory=100K")

    def test_time_runs_out_on_a_silent_pipe(self):
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        for line in [
            ("treewidth", pipe),
            ("index", "-d", pipe, "--out=-"),
            ("index", "--out", pipe),
        ]:
            self.ends(3, "time limit", *line, "--timeout=0.05")

        silent = os.open(pipe, os.O_RDWR)
        self.addCleanup(os.close, silent)
        for line in [("query", "-"), ("analyze", "-"), ("index", "-d", "-", "--out=-")]:
            done = run(*line, "--timeout=0.05", caps={}, stdin=silent)
            self.assertEqual(done.returncode, 3)
            self.assertIn("time limit", done.stderr)


class Shapes(Capped):
    def try_everywhere(self, patterns):
        data = ("-d", self.file("data.ttl", PREFIX + ":a :p :a ."))
        mapping = ("--map=x=:a", "--map=y=:a")
        for name, pattern in patterns.items():
            query = self.file("query.rq", f"{PREFIX} SELECT ?x ?y {{ {pattern} }}")
            with self.subTest(name):
                rows = self.ends(0, "", "query", query, *data)
                self.ends(0, "", "query", query, *data, "--explain")
                self.ends(0, "", "analyze", query)
                self.ends(0 if "urn:a" in rows else 1, "", "check", query, *data, *mapping)
                query = self.file("query.rq", f"{PREFIX} SELECT DISTINCT ?x ?y {{ {pattern} }}")
                query = self.file("query.rq", self.ends(0, "", "analyze", query, "--minimize"))
                distinct = self.ends(0, "", "query", query, *data)
                self.assertCountEqual(distinct.splitlines(), set(rows.splitlines()))

    def test_long_lists(self):
        self.try_everywhere(long_patterns(LONG))

    def test_deep_nesting(self):
        self.try_everywhere(deep_patterns(DEEP))


if __name__ == "__main__":
    unittest.main()
