"""Compares the command's answers with Oxigraph's, on random trials and on real graphs.

    PYTHONPATH=tests/support python3 tests/oracle/against_oxigraph.py [--trials N] [--queries N]

It needs pyoxigraph, a build with the tests (see harness.py), and the external data. The random
trials are those of the C suite that have one right answer, on which the reference agrees with the
engine. A difference is shrunk, and fails the run unless what is left of it is a known deviation.
"""

import argparse
import gzip
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pyoxigraph as ox
from harness import COMMAND, external_data, wdsparql

PRINT_TRIALS = Path(COMMAND).parents[1] / "tests/oracle/print_trials"
PREFIX = "PREFIX : <http://t/>\n"
XSD = "http://www.w3.org/2001/XMLSchema#"
MOST_ROWS = 20_000

# Where Oxigraph 0.5 departs from SPARQL 1.1 Query, each with what a least query that shows it has.
DEVIATIONS = {}


def plain(term):
    """Return what is compared of a term: not a blank node's label, nor a decimal's last digits."""
    if isinstance(term, ox.BlankNode):
        return "_:"
    if isinstance(term, ox.Literal) and term.datatype.value == XSD + "decimal":
        return f"{float(term.value):.12g} as a decimal"
    return str(term)


def bag(results):
    if isinstance(results, ox.QueryBoolean):
        return Counter([bool(results)])
    if isinstance(results, ox.QuerySolutions):
        names = sorted(results.variables, key=str)
        return Counter(tuple((v.value, plain(row[v])) for v in names if row[v]) for row in results)
    return Counter((plain(t.subject), plain(t.predicate), plain(t.object)) for t in results)


def our_bag(query, path):
    graph = query.startswith("CONSTRUCT")
    form = "ntriples" if graph else "json"
    done = wdsparql("query", "-e", PREFIX + query, "--data", path, "--format", form)
    if done.returncode:
        raise SyntaxError(done.stderr)
    if graph:
        return bag(ox.parse(done.stdout, ox.RdfFormat.N_TRIPLES))
    return bag(ox.parse_query_results(done.stdout, ox.QueryResultsFormat.JSON))


class Dataset:
    """The same terms on both sides. Oxigraph keeps a number's value and not its lexical form
    (against RDF 1.1 Concepts, section 3.3), so the command reads what Oxigraph has stored."""

    def __init__(self, text, folder, index=False):
        self.store = ox.Store()
        self.store.load(text, ox.RdfFormat.TRIG)
        self.path = folder / "data.nq"
        self.store.dump(self.path, ox.RdfFormat.N_QUADS)
        if index:
            wdsparql("index", "--data", self.path, "--out", folder / "data.wds").check_returncode()
            self.path = folder / "data.wds"

    def differs(self, query):
        return bag(self.store.query(PREFIX + query)) != our_bag(query, self.path)

    def shrink(self, query):
        """Drop runs of words for as long as the query parses and the answers differ."""
        words, size = query.split(), 40
        while size:
            for start in range(len(words) - size + 1):
                rest = words[:start] + words[start + size :]
                if self._still_differs(words, rest):
                    words, size = rest, min(41, len(rest))
                    break
            size -= 1
        return " ".join(words)

    def _still_differs(self, words, rest):
        # A slice of other rows, or of rows in another order, might have many right answers.
        if {"LIMIT", "OFFSET", "SAMPLE(", "GROUP_CONCAT("} & set(rest) and rest != words:
            return False
        try:
            return self.differs(" ".join(rest))
        except (SyntaxError, OSError, RuntimeError):
            return False


def judge(dataset, query, data):
    """Return how a query fared, and print it if that is new."""
    try:
        if not dataset.differs(query):
            return "the same"
    except SyntaxError as error:
        if "wdsparql" in str(error) or "-e" in str(error)[:4]:
            raise
        return "refused by Oxigraph"

    least = dataset.shrink(query)
    for name, sign in DEVIATIONS.items():
        if re.search(sign, least):
            return name
    print(f"query: {least}\ndata:  {data}\n", flush=True)
    return "unexplained"


def random_trials(first, count, folder):
    done = subprocess.run(
        [PRINT_TRIALS, str(first), str(count)], stdout=subprocess.PIPE, text=True, check=True
    )
    for line in done.stdout.splitlines():
        # Other lexical forms of 1 would become 1 in Oxigraph's hands.
        query, data = re.sub(r"(?<=[ \t])(01|1\.0) ", "4 ", line).split("\t")
        yield judge(Dataset(PREFIX + data, folder), query, data)


class Walker:
    """Makes queries that have answers, by walking a graph and naming what it meets."""

    def __init__(self, store, seed):
        self.store = store
        self.random = random.Random(seed)
        self.quads = sorted(store, key=str)
        self.names = {}

    def name(self, term):
        return self.names.setdefault(term, f"?v{len(self.names)}")

    def step(self):
        """Return a triple pattern that leaves a node which has been met."""
        nodes = [term for term in self.names if not isinstance(term, ox.Literal)]
        node = self.random.choice(nodes)
        quads = sorted(self.store.quads_for_pattern(node, None, None), key=str)
        quad = self.random.choice(quads or self.quads)
        path = self.random.choice(["{}"] * 8 + ["{}+", "({0}|^{0})"] * bool(quads))
        if "^" in path and sum(1 for _ in self.store.quads_for_pattern(None, None, node)) > 20:
            path = "{}"
        return f"{self.name(node)} {path.format(quad.predicate)} {self.name(quad.object)} ."

    def part(self):
        known = self.random.choice(list(self.names.values()))
        before = dict(self.names)
        kind = self.random.randrange(9)
        if kind < 2:
            return self.step()
        if kind == 2:
            test = self.random.choice(["isIRI({})", "STRLEN(STR({})) > 30", "LANG({}) != 'en'"])
            return f"FILTER ( {test.format(known)} )"
        if kind == 3:
            return f"BIND ( DATATYPE({known}) AS ?b{self.random.getrandbits(32)} )"
        form = ["OPTIONAL { A }", "OPTIONAL { A OPTIONAL { B } }", "{ A } UNION { C }"]
        form += ["MINUS { A }", "FILTER NOT EXISTS { A }"]
        steps = {"C": self.step(), "A": ""}
        self.names = dict(before)
        steps |= {"A": self.step(), "B": self.step()}
        self.names = before  # What may be unbound would join with everything
        text = re.sub(r"\b[ABC]\b", lambda letter: steps[letter[0]], form[kind - 4])
        fresh = self.random.getrandbits(16)
        return re.sub(
            r"\?v\d+", lambda v: v[0] if v[0] in before.values() else f"{v[0]}_{fresh}", text
        )

    def query(self):
        self.names = {}
        quad = self.random.choice(self.quads)
        where = f"{self.name(quad.subject)} {quad.predicate} {self.name(quad.object)} . "
        where += " ".join(self.part() for _ in range(self.random.randint(1, 4)))
        a, b = (self.random.choice(list(self.names.values())) for _ in range(2))
        return self.random.choice(
            [
                f"SELECT * {{ {where} }}",
                f"SELECT DISTINCT {a} {{ {where} }}",
                f"SELECT {a} (COUNT(*) AS ?n) (COUNT(DISTINCT {b}) AS ?m) {{ {where} }} GROUP BY {a}",
                f"SELECT ?s {{ {where} BIND(STR({a}) AS ?s) FILTER(isIRI({a})) }} ORDER BY ?s LIMIT 50",
            ]
        )


def is_small(dataset, query):
    where = query[query.index("{") : query.rindex("}") + 1]
    count = f"SELECT (COUNT(*) AS ?n) {{ SELECT * {where} LIMIT {MOST_ROWS} }}"
    return int(next(iter(dataset.store.query(count)))["n"].value) < MOST_ROWS


def real_queries(first, count, folder):
    for path in sorted(external_data("rdf").glob("*.ttl.gz")):
        dataset = Dataset(gzip.decompress(path.read_bytes()), folder, index=True)
        walker = Walker(dataset.store, first)
        for query in (walker.query() for _ in range(count)):
            yield judge(dataset, query, path.name) if is_small(dataset, query) else "too large"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--trials", type=int, default=3000, help="on small random graphs")
    parser.add_argument("--queries", type=int, default=200, help="on each real graph")
    options = parser.parse_args()

    unexplained = 0
    with tempfile.TemporaryDirectory() as folder:
        for run, count in (random_trials, options.trials), (real_queries, options.queries):
            outcomes = Counter(run(options.first, count, Path(folder)) if count else ())
            for outcome, times in outcomes.most_common():
                print(f"{run.__name__}: {times:6} {outcome}")
            unexplained += outcomes["unexplained"]
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
