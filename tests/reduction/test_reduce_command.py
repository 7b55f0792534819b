"""wdsparql reduce, with its output judged by running the query."""

import itertools
import random
import tempfile
import unittest
from pathlib import Path

from harness import wdsparql


def optional(edges):
    """Return a query whose OPTIONAL is a core with these edges."""
    body = " ".join(f"?v{u} :e{u}-{v} ?v{v} ." for u, v in edges)
    return "PREFIX : <http://example.org/> SELECT * { ?x :p ?y OPTIONAL { " + body + " } }"


def grid(rows, columns):
    cells = range(rows * columns)
    return [(v - 1, v) for v in cells if v % rows] + [(v - rows, v) for v in cells if v >= rows]


class Reduce(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.out = Path(scratch.name) / "out"

    def reduce(self, query, k, *options, n=3, edges=((1, 2),)):
        graph = f"p tw {n} {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges)
        return wdsparql(
            "reduce", "-e", query, "-", "--clique", k, "--out", self.out, *options, stdin=graph
        )

    def test_the_mapping_is_no_answer_just_when_there_is_a_triangle(self):
        query = optional(grid(3, 3))
        chance = random.Random(1)
        seen = set()
        for _ in range(10):
            edges = [e for e in itertools.combinations(range(1, 7), 2) if chance.random() < 0.4]
            triangle = any(
                set(itertools.combinations(three, 2)) <= set(edges)
                for three in itertools.combinations(range(1, 7), 3)
            )
            done = self.reduce(query, 3, n=6, edges=edges)
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))

            header, row = (self.out / "mapping.tsv").read_text().splitlines()
            self.assertEqual(header, "?x\t?y")
            answers = wdsparql("query", "-e", query, "-d", self.out / "data.nt").stdout
            self.assertEqual(row + "\t" * 9 not in answers.splitlines(), triangle)
            seen.add(triangle)
        self.assertEqual(seen, {False, True})

    def test_a_narrow_query_is_bad_input(self):
        done = self.reduce(optional(grid(2, 9)), 3)
        self.assertEqual(done.returncode, 2)
        self.assertIn("too narrow for cliques of 3 vertices", done.stderr)
        self.assertFalse(self.out.exists())

    def test_a_search_that_runs_out_is_a_limit(self):
        done = self.reduce(optional(grid(7, 8)), 5, "--timeout", 0.2)
        self.assertEqual(done.returncode, 3)
        self.assertNotIn("too narrow", done.stderr)

    def test_a_query_outside_the_fragment_is_refused(self):
        done = self.reduce("SELECT * { ?x ?p ?y FILTER(?x) }", 2)
        self.assertEqual(done.returncode, 2)
        self.assertIn("FILTER", done.stderr)

    def test_a_clique_has_two_vertices_or_more(self):
        self.assertEqual(self.reduce(optional(grid(2, 1)), 1).returncode, 2)

    def test_a_folder_that_cannot_be_written(self):
        self.out.write_text("a file")
        done = self.reduce(optional(grid(2, 1)), 2)
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot create", done.stderr)
        self.assertEqual(self.out.read_text(), "a file")

    def test_a_failure_leaves_the_old_files(self):
        self.out.mkdir()
        (self.out / "data.nt").write_text("old")
        (self.out / "mapping.tsv").mkdir()
        self.assertEqual(self.reduce(optional(grid(2, 1)), 2).returncode, 2)
        self.assertEqual((self.out / "data.nt").read_text(), "old")
        self.assertEqual(len(list(self.out.iterdir())), 2)


if __name__ == "__main__":
    unittest.main()
