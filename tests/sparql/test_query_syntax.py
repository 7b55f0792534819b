"""The W3C's query syntax tests, and real queries. What parses must also survive being written."""

import json
import os
import subprocess
import unittest
from pathlib import Path

import manifest
from harness import COMMAND, external_data

REPARSE = os.environ.get("WDSPARQL_REPARSE", Path(COMMAND).parents[1] / "tests/sparql/reparse")
SUITES = external_data("rdf-tests/sparql")
CORPUS = external_data("queries")
MANIFESTS = [
    "sparql10/manifest.ttl",
    "sparql11/manifest-sparql11-query.ttl",
    "sparql11/syntax-fed/manifest.ttl",
]


class QuerySyntax(unittest.TestCase):
    def check(self, cases):
        """Hold each (name, text, validity) to its validity, which may be None for either."""
        data = b"".join(text + b"\xff" for _, text, _ in cases)
        done = subprocess.run([REPARSE], input=data, capture_output=True, check=True)
        verdicts = done.stdout.decode().split("\n")[:-1]

        allowed = {True: ("ok",), False: ("refused",), None: ("ok", "refused")}
        wrong = [
            f"{name}: {verdict}"
            for (name, _, valid), verdict in zip(cases, verdicts, strict=True)
            if not verdict.startswith(allowed[valid])
        ]
        self.assertFalse(wrong, "\n" + "\n".join(wrong))
        print(f"{len(cases)} queries")

    def test_w3c(self):
        cases = [
            (
                entry.name,
                f"BASE <{entry.base}>\n".encode() + entry.action.read_bytes(),
                not entry.kind.startswith("Negative"),
            )
            for path in MANIFESTS
            for entry in manifest.entries(SUITES / path)
        ]
        self.assertGreater(len(cases), 700)
        self.check(cases)

    def test_real_queries(self):
        lines = [line for path in CORPUS.glob("*.jsonl") for line in path.read_bytes().splitlines()]
        cases = [
            (case["id"], b"BASE <http://example.org/>\n" + case["query"].encode(), case["valid"])
            for case in map(json.loads, lines)
        ]
        self.assertGreater(len(cases), 3000)
        self.check(cases)


if __name__ == "__main__":
    unittest.main()
