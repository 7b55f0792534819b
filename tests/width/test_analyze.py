"""wdsparql analyze."""

import itertools
import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import cases, wdsparql

PREFIX = "PREFIX : <http://example.org/>\n"
TRIANGLE = "?y :r ?a . ?a :r ?b . ?b :r ?c . ?c :r ?a"


def select(pattern, head="SELECT *"):
    return f"{PREFIX}{head} {{ {pattern} }}"


def analyze(query, *options):
    return wdsparql("analyze", "-", *options, stdin=query)


def report(query):
    done = analyze(query, "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def grid(side):
    pairs = itertools.product(range(side), range(side - 1))
    return " ".join(f"?g{i}_{j} :h ?g{i}_{j + 1} . ?g{j}_{i} :v ?g{j + 1}_{i} ." for i, j in pairs)


class Files(unittest.TestCase):
    def run_on(self, queries, *options):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder) / name for name in queries]
            for path, query in zip(paths, queries.values(), strict=True):
                path.write_text(query, encoding="utf-8")
            return wdsparql("analyze", *paths, *options)

    def test_every_case(self):
        expected = cases("patterns")
        done = self.run_on({case["id"]: case["query"] for case in expected}, "--format", "json")
        self.assertEqual(done.returncode, 0, done.stderr)
        lines = done.stdout.splitlines()
        for case, line in zip(expected, lines, strict=True):
            found = json.loads(line)
            with self.subTest(case["id"]):
                self.assertEqual(Path(found["file"]).name, case["id"])
                for key in case.keys() - {"id", "query"}:
                    self.assertEqual(found[key], case[key], key)
                self.assertEqual(found.get("exact", False), case["well_designed"])
                self.assertEqual(not found["violations"], case["well_designed"])

    def test_the_others_go_on_after_an_error(self):
        queries = {"bad.rq": "SELECT * {\n ?x }", "wide.rq": select(TRIANGLE)}
        done = self.run_on(queries, "--format", "json", "--max-width", 1)
        bad, wide = map(json.loads, done.stdout.splitlines())
        self.assertEqual(done.returncode, 2)
        self.assertIn("expected", bad["error"])
        self.assertEqual((bad["line"], bad["column"]), (2, 5))
        self.assertIn("bad.rq:2:5:", done.stderr)
        self.assertEqual(wide["node_treewidth"], 2)

    def test_a_name_stays_text(self):
        name = 'a"\\\n\x1b[2J.rq'
        queries = {name: select("?x :p ?y"), "b.rq": select("?x :p ?y")}
        found = json.loads(self.run_on(queries, "--format", "json").stdout.splitlines()[0])
        self.assertEqual(Path(found["file"]).name, name)
        for options in [], ["--minimize"], ["--format", "dot"]:
            self.assertNotIn("\x1b", self.run_on(queries, *options).stdout)


class Reports(unittest.TestCase):
    def test_text(self):
        done = analyze(select(f"?x :p+ ?y OPTIONAL {{ {TRIANGLE} }} BIND(1 AS ?n)"))
        self.assertEqual(done.returncode, 0)
        for part in (
            "<stdin>: well designed\n",
            "outside the fragment: BIND, property path\n",
            "domination width  2 ",
            "Theorem 1 does not apply",
            "tree 1\n| ?x :p+ ?y\n| ?n (from BIND)\n`-- OPTIONAL: node treewidth 2",
            "[sets the domination width and the node treewidth]\n      ?y :r ?a\n",
        ):
            self.assertIn(part, done.stdout)
        self.assertIn("Theorem 1 applies: 2 pebbles", analyze(select(TRIANGLE)).stdout)

    def test_warning(self):
        query = select("?x :p ?y OPTIONAL { ?x :q ?z }\n?z :r ?w")
        self.assertIn("warning: ?z is new in an OPTIONAL at 2:38", analyze(query).stdout)
        (violation,) = report(query)["violations"]
        place = violation["variable"], violation["line"], violation["column"], violation["kind"]
        self.assertEqual(place, ("z", 3, 1, "join"))
        self.assertEqual((violation["optional_line"], violation["optional_column"]), (2, 38))
        self.assertNotIn("domination_width", report(query))

    def test_union_inside_optional(self):
        found = report(select("?x :p ?y OPTIONAL { { ?x :q ?z } UNION { ?x :r ?z } }"))
        self.assertEqual(found["outside_fragment"], ["UNION inside OPTIONAL"])
        self.assertIsNone(found["violations"][0]["variable"])
        self.assertIs(found["weakly_well_designed"], False)

    def test_too_many_trees(self):
        query = select(" ".join(f"{{ ?x :p ?a{i} }} UNION {{ ?x :q ?b{i} }}" for i in range(70)))
        self.assertIsNone(report(query)["well_designed"])
        self.assertEqual(analyze(query, "--max-width", 3).returncode, 3)

    def test_dot(self):
        literal = r'"a \"b\" \\N &lt; \u001b \u009b"'
        query = select(f"?x :p ?y OPTIONAL {{ ?x :q {literal}, ?z }} OPTIONAL {{ {TRIANGLE} }}")
        drawing = analyze(query, "--format", "dot").stdout
        (marked,) = [line for line in drawing.splitlines() if "color=red" in line]
        self.assertTrue(marked.startswith("  n2 "))
        self.assertIn(r"\"a \\\"b\\\" \\\\N &amp;lt; \\u001B \\u009B\"", drawing)
        if shutil.which("dot"):
            svg = subprocess.run(["dot", "-Tsvg"], input=drawing, capture_output=True, text=True)
            self.assertEqual((svg.returncode, svg.stderr), (0, ""))

    def test_max_width(self):
        for pattern, statuses in (
            ("?x :p ?y", (0, 0)),
            (TRIANGLE, (1, 0)),
            (f"?x :p ?y OPTIONAL {{ {TRIANGLE} }}", (1, 0)),
            ("?x :p ?y OPTIONAL { ?x :q ?z } ?z :r ?w", (1, 1)),
        ):
            found = [analyze(select(pattern), "--max-width", k).returncode for k in (1, 2)]
            self.assertEqual(tuple(found), statuses, pattern)
        self.assertEqual(analyze(select(TRIANGLE), "--max-width", 0).returncode, 2)

    def test_bounds_when_time_runs_out(self):
        options = "--format", "json", "--timeout", 1
        done = analyze(select(grid(25)), *options)
        found = json.loads(done.stdout)
        self.assertEqual((done.returncode, found["exact"]), (3, False))
        self.assertLessEqual(found["lower_bounds"]["node_treewidth"], 25)
        self.assertGreaterEqual(found["node_treewidth"], 25)

    def test_minimize(self):
        query = select(f"?y :r ?y OPTIONAL {{ {TRIANGLE} }}", "SELECT DISTINCT ?y")
        text = analyze(query, "--minimize").stdout
        self.assertEqual(
            [node["triples"] for node in report(text)["nodes"]],
            [[["?y", "<http://example.org/r>", "?y"]]],
        )
        self.assertEqual(
            json.loads(analyze(query, "--minimize", "--format", "json").stdout),
            {"file": "<stdin>", "query": text},
        )
        self.assertEqual(analyze(query, "--minimize", "--format", "dot").returncode, 2)


if __name__ == "__main__":
    unittest.main()
