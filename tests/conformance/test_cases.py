"""Queries with known answers: the traps that engines fall into, and the membership cases."""

import re
import unittest

from harness import SOURCE, cases, wdsparql
from rdf import value_of
from results import READERS, read_json, read_tsv, same_results


def fits_xml(results):
    values = "".join(value_of(cell) for row in results.rows for cell in row if cell)
    return not re.search("[\0-\x08\x0b\x0c\x0e-\x1f]", values)


class Cases(unittest.TestCase):
    def check_trap(self, trap, form):
        expected = read_json((trap / "expected.srj").read_text(encoding="utf-8"))
        done = wdsparql("query", trap / "query.rq", "-d", trap / "data.ttl", "--format", form)
        if form == "xml" and not fits_xml(expected):
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn("XML cannot carry", done.stderr)
            return

        self.assertEqual((done.returncode, done.stderr), (0, ""))
        if form == "table":
            self.assertEqual(done.stdout.count("\n"), len(expected.rows) + 3)
            return
        actual = READERS[form](done.stdout)
        expected = expected.as_csv() if form == "csv" else expected
        about = (trap / "about.txt").read_text(encoding="utf-8")
        self.assertTrue(same_results(actual, expected), f"{about}{actual}\n{expected}")

    def test_traps_in_every_format(self):
        traps = sorted((SOURCE / "tests/data/traps").iterdir())
        self.assertTrue(traps)
        for trap in traps:
            for form in [*READERS, "table"]:
                with self.subTest(trap=trap.name, format=form):
                    self.check_trap(trap, form)

    def test_answers_of_the_membership_cases(self):
        for case in cases("membership"):
            with self.subTest(case["id"]):
                done = wdsparql("query", "-e", case["query"], "-d", "-", stdin=case["data"])
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                rows = read_tsv(done.stdout).mappings()
                self.assertEqual(
                    {frozenset((name, value_of(row[name])) for name in row) for row in rows},
                    {frozenset(answer.items()) for answer in case["answers"]},
                )


if __name__ == "__main__":
    unittest.main()
