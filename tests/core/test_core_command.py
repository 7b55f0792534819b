"""wdsparql core, on the cases of tgraphs.jsonl and on bad input."""

import json
import re
import unittest

from harness import cases, wdsparql


def triples_of(query):
    body = query[query.index("{") + 1 : query.rindex("}")]
    words = re.sub(r"(?<!\S):(\w+)", r"<http://example.org/\1>", body).split()
    return {tuple(words[i : i + 3]) for i in range(0, len(words), 4)}


class Core(unittest.TestCase):
    def test_cases(self):
        for case in cases("tgraphs"):
            with self.subTest(case["id"]):
                fixed = [f"--distinguished={name}" for name in case["distinguished"]]
                done = wdsparql("core", "-e", case["query"], "--format", "json", *fixed)
                self.assertEqual(done.returncode, 0, done.stderr)
                core = json.loads(done.stdout)
                self.assertEqual(len(core["triples"]), case["core_triples"])
                self.assertTrue(core["exact"])
                self.assertEqual(core["treewidth"], case["treewidth"])
                self.assertEqual(core["core_treewidth"], case["core_treewidth"])

                image = {f"?{name}": term for name, term in core["retraction"].items()}
                whole = triples_of(case["query"])
                kept = set(map(tuple, core["triples"]))
                self.assertLessEqual(kept, whole)
                self.assertEqual({tuple(image.get(a, a) for a in t) for t in whole}, kept)
                for name in case["distinguished"]:
                    self.assertEqual(core["retraction"][name], f"?{name}")

    def test_the_text_is_a_pattern_that_is_its_own_core(self):
        query = 'ASK { ?x a ?t . ?y a ?t, [] . ?x <urn:p> "a\\n" }'
        done = wdsparql("core", "-e", query, "--distinguished", "?x")
        self.assertIn("# pattern: 4 triples, treewidth 1\n# core: 2 triples", done.stdout)
        self.assertIn("# ?y folds onto ?x", done.stdout)
        again = wdsparql("core", "-e", f"ASK {{ {done.stdout} }}")
        self.assertIn("# pattern: 2 triples, treewidth 1\n# core: 2 triples", again.stdout)

    def test_a_hard_treewidth_does_not_hold_up_the_core(self):
        edges = (f"?v{i} <urn:r> ?v{i * step % 401} ." for i in range(401) for step in (3, 20, 77))
        query = f"ASK {{ {' '.join(edges)} }}"
        for options, status in [([], 0), (["--timeout=2"], 3)]:
            done = wdsparql("core", "-e", query, "--format=json", *options)
            core = json.loads(done.stdout)
            self.assertEqual((done.returncode, core["exact"]), (status, False))
            self.assertEqual(core["triples"], [["?v0", "<urn:r>", "?v0"]])
            self.assertLess(core["treewidth_lower_bound"], core["treewidth"])

    def test_bad_input(self):
        for arguments, message in [
            (["ASK { ?x ?p ?y }", "--distinguished", "z"], "?z is not among the variables"),
            (["ASK { ?x ?p ?y OPTIONAL { ?y ?p ?z } }"], "basic graph pattern"),
        ]:
            done = wdsparql("core", "-e", *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(message, done.stderr)


if __name__ == "__main__":
    unittest.main()
