"""The W3C's suites for Turtle, TriG, N-Triples and N-Quads, with no test excused."""

import re
import subprocess
import unittest
from pathlib import Path

from harness import COMMAND, external_data
from manifest import entries
from rdf import isomorphic, parse_term

SUITES = external_data("rdf-tests/rdf/rdf11")
PRINT_QUADS = Path(COMMAND).parents[1] / "tests/rdf/print_quads"
TERM = re.compile(r'<[^>]*>|_:\S+|"(?:[^"\\]|\\.)*"(?:@[-\w]+|\^\^<[^>]*>)?')


def load(tests):
    """Return the lines that are printed for each test."""
    arguments = [part for test in tests for part in (test.action, test.base)]
    done = subprocess.run([PRINT_QUADS, *arguments], capture_output=True, check=True, timeout=300)
    outputs = [[]]
    for line in done.stdout.decode().split("\n")[:-1]:
        if line:
            outputs[-1].append(line)
        else:
            outputs.append([])
    return outputs[:-1]


def expected_quads(path):
    lines = path.read_bytes().decode().split("\n")
    rows = ([parse_term(term) for term in TERM.findall(line)] for line in lines)
    return list({(*row, "")[:4] for row in rows if row})


class Suites(unittest.TestCase):
    def run_suite(self, folder, count):
        tests = list(entries(SUITES / folder / "manifest.ttl"))
        self.assertGreaterEqual(len(tests), count)
        for test, lines in zip(tests, load(tests), strict=True):
            with self.subTest(test.name):
                if "Negative" in test.kind:
                    self.assertRegex("\n".join(lines), r"^![1-9]\d*:[1-9]\d*: ")
                    continue
                self.assertFalse([line for line in lines if line.startswith("!")])
                if test.result:
                    quads = [tuple(line.split("\t")) for line in lines]
                    self.assertTrue(isomorphic(quads, expected_quads(test.result)), lines)

    def test_n_triples(self):
        self.run_suite("rdf-n-triples", 70)

    def test_n_quads(self):
        self.run_suite("rdf-n-quads", 87)

    def test_turtle(self):
        self.run_suite("rdf-turtle", 313)

    def test_trig(self):
        self.run_suite("rdf-trig", 356)


if __name__ == "__main__":
    unittest.main()
