"""wdsparql treewidth."""

import gzip
import tempfile
import unittest
from pathlib import Path

from harness import wdsparql


def grid(side):
    """Return the text of a square grid, whose treewidth is its side."""
    n = side * side
    edges = [(v, v + 1) for v in range(1, n + 1) if v % side]
    edges += [(v, v + side) for v in range(1, n - side + 1)]
    return f"p tw {n} {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges)


class Treewidth(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "graph.gr"

    def run_on(self, text, *options):
        self.path.write_text(text)
        return wdsparql("treewidth", self.path, *options)

    def assert_valid(self, decomposition, width):
        done = wdsparql("treewidth", self.path, "--verify", "-", stdin=decomposition)
        self.assertEqual((done.returncode, done.stdout), (0, f"valid, of width {width}\n"))

    def test_writes_an_optimal_decomposition(self):
        done = self.run_on(grid(6))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assert_valid(done.stdout, 6)

    def test_the_empty_graph_has_one_empty_bag(self):
        self.assertEqual(self.run_on("p tw 0 0\n").stdout, "s td 1 0 0\nb 1\n")

    def test_reads_any_ordinary_file_from_a_pipe(self):
        expected = self.run_on(grid(3)).stdout
        windows = grid(3).replace("\n", "\r\n")
        for data in windows.encode("utf-16"), windows.encode("utf-8-sig"):
            self.assertEqual(wdsparql("treewidth", "-", stdin=data).stdout, expected)
        packed = wdsparql("treewidth", "-", stdin=gzip.compress(windows.encode()))
        self.assertTrue(packed.stdout == expected or "zlib" in packed.stderr, packed.stderr)

    def test_a_limit_leaves_the_best_decomposition(self):
        for limit in ("--timeout", "0.2"), ("--memory", "2M"):
            done = self.run_on(grid(20), *limit)
            self.assertEqual(done.returncode, 3)
            self.assertIn("limit", done.stderr)
            self.assertRegex(done.stderr, r"at least \d+ and at most \d+")
            self.assert_valid(done.stdout, int(done.stderr.split()[-1]))

    def test_quick_does_not_search(self):
        done = self.run_on(grid(20), "--quick")
        self.assertEqual(done.returncode, 0)
        self.assertIn("at most 20", done.stderr)
        self.assert_valid(done.stdout, 20)

    def test_verify_names_the_flaw(self):
        self.path.write_text(grid(2))
        done = wdsparql("treewidth", self.path, "--verify", "-", stdin="s td 1 3 4\nb 1 1 2 3\n")
        self.assertEqual((done.returncode, done.stdout), (1, "invalid: no bag holds vertex 4\n"))

    def test_bad_input_names_its_place(self):
        done = self.run_on("p tw 2 1\n1 7\n")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(f"{self.path}:2:3: expected a vertex from 1 to 2", done.stderr)
        self.assertEqual(self.run_on(grid(2), "--quick", "--verify", "-").returncode, 2)


if __name__ == "__main__":
    unittest.main()
